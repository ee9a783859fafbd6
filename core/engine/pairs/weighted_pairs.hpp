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

// The rest are the steps of `weigh_pairs`, for code that sums the pairs in another way.

/// The factors 1 / intensity are scaled to about 1, so that their products fit single precision.
struct PairWeights {
  PointFactors factors;
  std::vector<double> units;  ///< A weighting's unit undoes that scaling in its sums.
};

PairWeights weights_for(const SortedPoints& pattern, const Intensity& intensity, std::span<const Weighting> weightings);

/// Whether the function's inhomogeneous form is normalised globally, and so starts from the homogeneous sums.
inline bool needs_homogeneous_sums(const FunctionPlan& plan) {
  return plan.normalisation && plan.normalisation->kind == Normalisation::kGlobal;
}

/// Turns one weighting's sums over the ordered pairs into the function of the points alone.
std::vector<double> normalised_locally(std::vector<double> sums, std::span<const double> r, double unit,
                                       const Space& space, const FunctionPlan& plan);

/// Divides homogeneous sums by what a Poisson process with the pattern's intensity would give them. `bandwidth` is that
/// of their smoothing, if they have any.
std::vector<double> normalised_globally(const std::vector<double>& sums, std::span<const double> r, double bandwidth,
                                        const SortedPoints& pattern, const FunctionPlan& plan);

}  // namespace marklab
