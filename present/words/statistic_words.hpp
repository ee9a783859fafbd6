#pragma once

// What each statistic's curve says about the pairs of points, in words. Every entry of `statistic_types()` needs an
// entry here.

#include <string>

#include "present/pattern_result.hpp"

namespace marklab {

/// Each phrase completes "pairs at these distances ...".
struct Meaning {
  const char* above;  ///< This holds where the curve is above its envelope.
  const char* below;
};

struct StatisticWords {
  std::string name;
  Meaning meaning;
  /// Whether the statistic is a product of marks. `meaning` then holds only for a single mark that is never negative.
  bool is_product = false;
};

const std::vector<StatisticWords>& statistic_words();

/// Names the curve of a statistic for an axis, as in "Mark variogram". With residuals it is "Residual variogram".
std::string curve_title(const std::string& statistic, bool is_of_residuals = false);

/// Says what pairs do where a test's curve is above or below its envelope, as in "have larger marks".
std::string meaning(const PatternResult& result, const MarkTest& test, bool above);

/// Says that the statistic responds to shares alone, and which one to use for the arrangement. It is empty for a
/// statistic that does not follow the shares.
std::string caveat_about_shares(const Statistic& statistic);

}  // namespace marklab
