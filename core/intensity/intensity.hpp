#pragma once

// Estimates the intensity, which is the expected number of points per unit of length, area or volume. The inhomogeneous
// weighting divides each pair's weight by the intensities at its two points.

#include <vector>

#include "core/base/random.hpp"
#include "core/choices.hpp"
#include "core/engine/sorted_pattern.hpp"
#include "core/geometry/point_tree.hpp"
#include "core/intensity/bandwidth.hpp"
#include "core/intensity/intensity_plan.hpp"

namespace marklab {

struct Intensity {
  std::vector<double> values;        ///< Each value is positive and finite.
  Bandwidth bandwidth;               ///< Its value is NaN unless a kernel was used.
  std::vector<double> coefficients;  ///< A fitted model has its intercept here, and then one for each term.
};

/// Returns the intensity at each of `pattern.points()`. Only the Voronoi estimate uses the stream. Throws InputError if
/// a given intensity or bandwidth does not suit the pattern. Throws Untestable if no bandwidth can be chosen, or if the
/// values are not all positive or vary too widely.
Intensity estimate_intensity(const SortedPattern& pattern, const IntensityPlan& plan, const RandomStream& stream);

/// Returns the intensity at other places than the points, to match `targets.points()`. `bandwidth` is that of a kernel
/// estimate. The list is empty if the intensity is given only at the points.
std::vector<double> intensity_elsewhere(const SortedPoints& targets, const SortedPattern& pattern,
                                        const IntensityPlan& plan, double bandwidth, const RandomStream& stream);

/// Throws Untestable unless the values are positive and finite, and do not vary too widely to weigh pairs by.
void require_usable_intensity(std::span<const double> values);

/// Returns the kernel estimate of the points' intensity at each target. The values match `targets.points()`, which must
/// lie in the space. With `leave_one_out`, the targets must be the points themselves.
std::vector<double> kernel_intensity(const PointTree& targets, const PointTree& points, const Space& space,
                                     double bandwidth, IntensityEdge edge, bool leave_one_out);

}  // namespace marklab
