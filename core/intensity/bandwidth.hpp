#pragma once

// Chooses the bandwidth of the kernel estimate of the intensity, which is the standard deviation of its Gaussian
// kernel. docs/method.md defines the rules.

#include "core/geometry/point_tree.hpp"
#include "core/intensity/intensity_plan.hpp"
#include "core/space/space.hpp"

namespace marklab {

struct Bandwidth {
  double value = kNaN;
  bool at_end_of_range = false;  ///< Whether a search ended at its limit, so that a better value may lie beyond.
};

/// Applies the plan's rule to the points. Throws InputError if a given bandwidth is out of all proportion to the space,
/// and Untestable if the points have too little spread for the rule.
Bandwidth select_bandwidth(const PointTree& tree, const Space& space, const BandwidthPlan& plan);

}  // namespace marklab
