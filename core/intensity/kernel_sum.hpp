#pragma once

#include <numbers>
#include <span>
#include <vector>

#include "core/geometry/point_tree.hpp"

namespace marklab {

/// The integral of exp(-d^2 / (2 bandwidth^2)) along this many axes.
inline double kernel_volume(double bandwidth, std::size_t axes) {
  return std::pow(2 * std::numbers::pi * square(bandwidth), static_cast<double>(axes) / 2);
}

/// For each target, the sum over the sources of weight * exp(-d^2 / (2 bandwidth^2)), in time linear in the points.
/// Weights are not negative. Both are in tree order. Leaving one out needs the targets to be the sources.
std::vector<double> kernel_sum(const PointTree& targets, const PointTree& sources, std::span<const double> weights,
                               double bandwidth, bool leave_one_out = false);

}  // namespace marklab
