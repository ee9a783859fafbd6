#pragma once

// Looks at a finished result for what might mislead its reader. Nothing here changes a p-value.

#include "inference/result.hpp"

namespace marklab {

/// Fills in the result's doubts and signs of trends. The result must be that of this pattern. `has_fitted_space` says
/// whether the space is the bounding box or the hull of the points.
void add_doubts(const Pattern& pattern, bool has_fitted_space, Result& result);

}  // namespace marklab
