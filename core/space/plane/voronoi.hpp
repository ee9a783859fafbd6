#pragma once

#include <span>
#include <vector>

#include "core/base/random.hpp"
#include "core/settings.hpp"
#include "core/space/plane/window.hpp"

namespace marklab {

/// The resample-smoothed Voronoi estimate at the targets. Each thinned sample is scaled to the full count of
/// points, so that the estimate integrates to that count exactly.
std::vector<double> voronoi_intensity(std::span<const Point> targets, std::span<const Point> points,
                                      const Window& window, const IntensitySettings& settings,
                                      const RandomStream& stream);

}  // namespace marklab
