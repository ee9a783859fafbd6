#pragma once

// Sums Gaussian kernels about one set of points at another set, in a time that is linear in the points. The targets are
// split into patches. A patch with few points nearby is summed pair by pair, and a crowded patch by way of a grid,
// which is not exact but has an error of about 1e-8.

#include <numbers>
#include <span>
#include <vector>

#include "core/geometry/point_tree.hpp"

namespace marklab {

/// Returns the integral of exp(-d^2 / (2 bandwidth^2)) over a space with this many axes.
inline double kernel_volume(double bandwidth, std::size_t axes) {
  return std::pow(2 * std::numbers::pi * square(bandwidth), static_cast<double>(axes) / 2);
}

/// Returns, for each target, the sum of weight * exp(-d^2 / (2 bandwidth^2)) over the sources, where d is their
/// distance. Sources more than ten bandwidths away are ignored. The weights must not be negative. The weights and the
/// result are in the order of their trees' points. With `leave_one_out`, the targets must be the sources, and each
/// point's own kernel is left out.
std::vector<double> kernel_sum(const PointTree& targets, const PointTree& sources, std::span<const double> weights,
                               double bandwidth, bool leave_one_out = false);

}  // namespace marklab
