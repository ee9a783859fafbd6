#pragma once

#include "core/geometry/point_tree.hpp"
#include "core/intensity/intensity_plan.hpp"
#include "core/space/space.hpp"

namespace marklab {

struct Bandwidth {
  double value = kNaN;
  bool at_end_of_range = false;
};

/// The standard deviation of the intensity's kernel.
Bandwidth select_bandwidth(const PointTree& tree, const Space& space, const BandwidthPlan& plan);

}  // namespace marklab
