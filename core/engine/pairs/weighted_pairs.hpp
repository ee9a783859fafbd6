#pragma once

// Gives each close pair of points its weight under each weighting: the inverse of the product of its points'
// intensities, or a constant. The same sums give the function of the points alone, without marks.

#include <span>
#include <vector>

#include "core/engine/pairs/smoothed_pairs.hpp"
#include "core/intensity/intensity.hpp"

namespace marklab {

struct WeightedPairs {
  SmoothedPairs smoothed;
  /// For each weighting, the function of the points alone. It is the K-function under cumulative smoothing, and
  /// otherwise the pair correlation function.
  std::vector<std::vector<double>> plain;
};

/// The intensity must match `pattern.points()`, and needs values only for the inhomogeneous weighting. The pattern must
/// outlive the result. Throws Untestable if no pair is near any of the distances `r`.
WeightedPairs weigh_pairs(const SortedPoints& pattern, const Intensity& intensity,
                          std::span<const Weighting> weightings, const std::vector<double>& r,
                          const FunctionPlan& plan);

}  // namespace marklab
