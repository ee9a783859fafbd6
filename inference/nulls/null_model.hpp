#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "core/base/memory.hpp"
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

struct NullModel {
  /// Holds what the marks of one pattern share.
  using Maker = std::function<std::unique_ptr<MarkNull>(Marks)>;

  std::string name;
  std::string words;  ///< For "a departure from ...".
  Maker (*prepare)(const SortedPattern&, const Settings&);
  const char* default_statistics = "correlation,variogram";  ///< For numbers.
  bool needs_strata = false;
  bool tests_residuals = false;
  bool ignores_trends = false;  ///< So that a trend alone makes it reject.
  bool needs_straight_distances = false;
  void (*require_sense)(const Statistic&) = nullptr;  ///< Refuses one that asks nothing of this null.
};

const std::vector<NullModel>& null_models();
const NullModel& null_model_of(const Settings& settings);

void require_offered(const Space& space, const NullModel& model);

/// The statistics that the settings ask for, or else the defaults for this kind of mark.
std::vector<Statistic> statistics_for(const Settings& settings, bool categorical);

}  // namespace marklab
