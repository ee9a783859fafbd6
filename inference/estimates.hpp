#pragma once

#include <string>
#include <vector>

#include "inference/analysis.hpp"

namespace marklab {

struct Curve {
  std::string mark;       ///< Empty for a curve of the points alone.
  std::string statistic;  ///< Likewise.
  std::string function;   ///< "mark-correlation", "pair-correlation" or "k-function".
  Weighting weighting;
  std::vector<double> values;
};

struct Estimates {
  Analysis analysis;
  std::vector<Curve> curves;
  /// This says how each function among the curves was estimated, for the methods paragraph.
  std::vector<EstimatedFunction> functions;
};

/// The marks' curves without a test, and the pair correlation and K-functions, plain and weighted by each statistic.
/// If the settings name one of those two, only that.
Estimates estimate_curves(const Pattern& pattern, Settings settings, const RandomStream& stream);

}  // namespace marklab
