#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/settings.hpp"
#include "core/statistics/test_function.hpp"

namespace marklab {

/// All that marklab knows of a statistic.
struct StatisticType {
  enum class Takes { kNumbers, kCategories };
  using Make = TestFunction (*)(MarkValues&, const Statistic&);

  /// What pairs do where the curve is above or below its envelope.
  struct Meaning {
    const char* above;
    const char* below;
  };

  std::string name;  ///< With :A:B if it names two categories, and :EXPR if it has a formula.
  Takes takes;
  Make make;  ///< Throws Untestable if the mark has no such statistic.
  Meaning meaning;
  std::optional<Meaning> signed_meaning;  ///< If it is another for marks of both signs.
  Make make_for_residuals = nullptr;      ///< For marks of mean 0 and variance 1, if it makes sense for those.
  bool divides_by_mean = false;
  bool is_k_function = false;      ///< Whatever function the settings name.
  bool is_about_one_mark = false;  ///< So that it asks how marks depend on the points, and not on each other.
  /// This is set if the statistic's curve rises with its categories' shares, however the categories are arranged.
  bool follows_shares = false;

  [[nodiscard]] bool takes_categories() const { return takes == Takes::kCategories; }
};

const std::vector<StatisticType>& statistic_types();

/// A list with commas; those inside a formula's brackets do not part it.
std::vector<Statistic> parse_statistics(std::string_view list);

/// Returns the value that a point has if it is of this category, which may be a number. If no point can have the
/// category, it returns NaN, which equals no value.
double category_value(const Marks& marks, const std::string& category);

/// Throws Untestable unless the marks vary, and are of the kind that the statistic takes.
void require_suitable(const Marks& marks, const Statistic& statistic);

}  // namespace marklab
