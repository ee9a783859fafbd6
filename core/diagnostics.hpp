#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/analysis.hpp"

namespace marklab {

/// Evidence that a mark changes across the window, which by itself makes the labelling test reject.
struct TrendSign {
  std::size_t mark;
  double mean_share;    ///< Of the marks' variance that a cubic surface explains; 0 if that could be chance.
  bool spread_changes;  ///< A quadratic surface explains more of the residuals' size than chance would.
  double plain_mean;
  double weighted_mean;  ///< By 1 / intensity; not a number if no intensity was estimated.
};

/// For the marks whose random labelling was rejected.
std::vector<TrendSign> trend_signs(const Pattern& pattern, const Settings& settings, const Analysis& analysis);

/// What a user should know before trusting the result, in plain words.
std::vector<std::string> analysis_warnings(const Pattern& pattern, const Settings& settings, const Analysis& analysis);

}  // namespace marklab
