#pragma once

#include <vector>

#include "core/base/random.hpp"
#include "core/geometry/point_tree.hpp"
#include "core/intensity/bandwidth.hpp"
#include "core/pattern.hpp"
#include "core/settings.hpp"

namespace marklab {

struct Intensity {
  std::vector<double> values;  ///< Always positive.
  Bandwidth bandwidth;         ///< Not a number unless a kernel was used.
};

/// The intensity at the pattern's points, whose tree is `tree`, in tree order.
Intensity intensity_at_points(const Pattern& pattern, const PointTree& tree, const IntensitySettings& settings,
                              const RandomStream& stream);

/// The kernel estimate at targets in the window, in their tree order.
std::vector<double> kernel_intensity(const PointTree& targets, const PointTree& points, const Window& window,
                                     double bandwidth, IntensityEdge edge, bool leave_one_out);

}  // namespace marklab
