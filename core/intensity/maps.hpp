#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/base/random.hpp"
#include "core/choices.hpp"
#include "core/pattern.hpp"

namespace marklab {

/// Nadaraya-Watson estimates with the intensity's kernel; not a number where no point is in reach.
struct MarkMap {
  std::string name;
  std::vector<double> mean;
  std::vector<double> variance;
};

struct Maps {
  std::optional<Grid> grid;   ///< If the places are the centres of its cells.
  std::vector<Point> places;  ///< Values are not a number at those outside the space.
  std::size_t axes = 2;
  double bandwidth = 0;
  std::vector<double> intensity;
  std::vector<MarkMap> marks;  ///< For each mark that is a number.
};

/// Makes the maps at the given places, or else at the points. Away from the points, the intensity must be a kernel or a
/// Voronoi estimate. `bandwidth` smooths the marks. Throws Untestable if there are fewer than two points.
Maps make_maps(const Pattern& pattern, const IntensityPlan& intensity, const BandwidthPlan& bandwidth,
               std::optional<MapPlaces> where, const RandomStream& stream);

}  // namespace marklab
