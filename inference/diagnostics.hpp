#pragma once

// Looks at a finished result for what might mislead its reader. Nothing here changes a p-value.

#include "inference/result.hpp"

namespace marklab {

/// Returns the number of points that share their place with another.
std::size_t coincident_points(std::vector<Point> points);

/// Fills in the result's doubts and signs of trends. The result must be that of this pattern. `has_fitted_space` says
/// whether the space is the bounding box or the hull of the points.
void add_doubts(const Pattern& pattern, bool has_fitted_space, Result& result);

}  // namespace marklab
