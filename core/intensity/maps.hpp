#pragma once

// Maps of the intensity, and of the mean and the variance of each mark near each place. They help a user to see a
// trend, and no test depends on them.

#include <optional>
#include <string>
#include <vector>

#include "core/base/random.hpp"
#include "core/intensity/intensity_plan.hpp"
#include "core/pattern.hpp"

namespace marklab {

/// A mark's kernel-weighted (Nadaraya-Watson) mean and variance at each place. Both are NaN where no point is in reach.
struct MarkMap {
  std::string name;
  std::vector<double> mean;
  std::vector<double> variance;
};

struct Maps {
  std::optional<Grid> grid;   ///< This is set if the places are the centres of a grid's cells.
  std::vector<Point> places;  ///< Every map is NaN at a place that is outside the space.
  std::size_t axes = 2;
  double bandwidth = 0;  ///< The standard deviation of the kernel that smooths the marks.
  std::vector<double> intensity;
  std::vector<MarkMap> marks;  ///< There is a map for each mark that holds numbers.
};

/// Makes the maps at the given places, or else at the points. Away from the points, the intensity must be a kernel or a
/// Voronoi estimate. `bandwidth` smooths the marks. Throws Untestable if there are fewer than two points.
Maps make_maps(const Pattern& pattern, const IntensityPlan& intensity, const BandwidthPlan& bandwidth,
               std::optional<MapPlaces> where, const RandomStream& stream);

}  // namespace marklab
