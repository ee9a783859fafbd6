#pragma once

// Lists the curves of a result that has no test, in the order in which they are shown.

#include <string>
#include <vector>

#include "present/pattern_result.hpp"

namespace marklab {

struct Curve {
  std::string mark;       ///< The mark is empty for a curve of the points alone.
  std::string statistic;  ///< The statistic is empty for a curve of the points alone.
  std::string function;
  Weighting weighting;
  std::vector<double> values;
};

/// The command `curves` puts the pair correlation or K-function of the points alone before the marks' curves that weigh
/// it. A replayed replicate has only the curves that its study stored.
std::vector<Curve> listed_curves(const PatternResult& result);

}  // namespace marklab
