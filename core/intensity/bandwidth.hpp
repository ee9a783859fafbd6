#pragma once

#include "core/geometry/point_tree.hpp"
#include "core/settings.hpp"
#include "core/space/space.hpp"

namespace marklab {

struct Bandwidth {
  double value = kNaN;
  bool at_end_of_range = false;
};

/// The standard deviation of the intensity's kernel.
Bandwidth select_bandwidth(const PointTree& tree, const Space& space, const IntensitySettings& settings);

}  // namespace marklab
