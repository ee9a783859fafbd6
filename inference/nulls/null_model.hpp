#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "core/base/memory.hpp"
#include "core/engine/sorted_pattern.hpp"
#include "core/engine/sums/labellings.hpp"
#include "core/engine/sums/lane_filler.hpp"
#include "core/statistics/statistics.hpp"
#include "simulate/fitted/field_model.hpp"
#include "simulate/fitted/trend.hpp"

namespace marklab {

/// What a null model has fitted to a mark.
struct NullFit {
  TrendFit trend;                    ///< Empty without one, and for text.
  std::optional<MarkFamily> family;  ///< Under the trend null.
  bool is_abrupt = false;
  /// The null model autocorrelated fits this field to the mark, or to the second of two marks.
  std::optional<FieldModel> field;
  /// The first of two marks has a field too if the two are linked at the same point, since both are then rearranged.
  std::optional<FieldModel> first_field;
  /// If `first_field` is set, this is the correlation that `link_between` measured for the two marks.
  double link = 0;
};

/// One mark under a null model: what its statistics are taken of, and the marks of every labelling.
class MarkNull : public LaneFiller {
 public:
  /// Throws Untestable if this mark has no such statistic under this null.
  virtual TestFunction test_function(const Statistic& statistic) = 0;

  [[nodiscard]] virtual NullFit fit() const { return {}; }
};

struct Plan;

struct NullModel {
  /// Holds what the marks of one pattern share.
  using Maker = std::function<std::unique_ptr<MarkNull>(Marks)>;

  /// What a null model can be used with. Anything else is refused, with the names of the models that support it.
  struct Support {
    bool networks = false;
    bool two_marks = false;
    bool joint_marks = false;
    bool local_tests = false;
    bool comparisons = false;
  };

  /// The name ends in :COLUMN if the model needs strata.
  std::string name;
  Maker (*prepare)(const SortedPattern&, const Plan&);
  Support supports;

  // These statistics are tested if the user names none.
  const char* default_for_numbers = "correlation,variogram";
  const char* default_for_categories = "equality";
  /// If it is set, this throws InputError for a statistic of one mark that the model cannot test.
  void (*require_statistic)(const Statistic&) = nullptr;

  /// Whether marks stay within the strata that a column gives.
  bool needs_strata = false;
  /// Whether the statistics are taken of the residuals from a trend. The trend's options are for such a model.
  bool tests_residuals = false;
  /// Whether a trend alone makes the test reject. A rejection is then followed by a search for one.
  bool ignores_trends = false;
};

const std::vector<NullModel>& null_models();
}  // namespace marklab
