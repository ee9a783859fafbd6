#pragma once

#include <vector>

#include "core/base/random.hpp"
#include "core/choices.hpp"
#include "core/engine/sorted_pattern.hpp"
#include "core/geometry/point_tree.hpp"
#include "core/intensity/bandwidth.hpp"

namespace marklab {

struct Intensity {
  std::vector<double> values;  ///< Always positive.
  Bandwidth bandwidth;         ///< Not a number unless a kernel was used.
};

Intensity estimate_intensity(const SortedPattern& pattern, const IntensityPlan& plan, const RandomStream& stream);

/// The kernel estimate at targets in the space, in their tree order.
std::vector<double> kernel_intensity(const PointTree& targets, const PointTree& points, const Space& space,
                                     double bandwidth, IntensityEdge edge, bool leave_one_out);

}  // namespace marklab
