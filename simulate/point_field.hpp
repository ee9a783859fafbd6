#pragma once

// Draws a Gaussian field exactly at some points, from the Cholesky factor of their covariance matrix. It needs no grid,
// but its time grows as the cube of the number of points. So it pays for a few hundred points in a field of short
// range.

#include <span>
#include <vector>

#include "simulate/gaussian_field.hpp"

namespace marklab {

/// With this many points, the matrix takes 100 MB and a draw takes several seconds.
inline constexpr std::size_t kMostPointsOfField = 5000;

/// Returns the field's value at each point. Distances are straight, even on a network, as they are on a grid. Throws
/// Untestable if there are too many points.
std::vector<double> draw_field_at(std::span<const Point> points, const Covariance& covariance, RandomStream stream);

}  // namespace marklab
