#pragma once

// Ripley's K-function and its square root L, for the points alone. They give what the pair engine gives with cumulative
// smoothing, but prepare nothing for marks. That matters when every null pattern has new pairs.

#include <vector>

#include "core/choices.hpp"
#include "core/points/distance_steps.hpp"
#include "core/space/space.hpp"

namespace marklab {

/// Returns, at each distance r, the sum of the weights of the ordered pairs within r. A pair's weight is its edge
/// weight divided by the intensities at its two points, unless `intensity` is empty.
std::vector<double> weights_within(const Space& space, std::span<const Point> points,
                                   const std::vector<double>& intensity, const DistanceSteps& steps,
                                   Correction correction);

/// Returns the homogeneous K if `intensity` is empty, and otherwise the locally normalised inhomogeneous K. There must
/// be at least two points.
std::vector<double> k_function(const Space& space, std::span<const Point> points, const std::vector<double>& intensity,
                               const DistanceSteps& steps, Correction correction);

/// Replaces each value of K by the radius of the disc or the ball that has this size.
void turn_k_into_l(std::span<double> values, std::size_t axes);

}  // namespace marklab
