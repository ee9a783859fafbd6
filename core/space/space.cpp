#include "core/space/space.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/error.hpp"
#include "core/base/moments.hpp"

namespace marklab {

std::vector<double> Space::voronoi_intensity(std::span<const Point>, std::span<const Point>, const VoronoiIntensity&,
                                             const RandomStream&) const {
  fail("a {} has no Voronoi estimate of the intensity", kind().name);
}

double Space::edge_distance(Point, double) const { fail("a {} has no edge to measure from", kind().name); }

std::function<double(Point)> Space::overlap_share(double) const { fail("a {} cannot be shifted", kind().name); }

std::vector<std::string> axis_names(std::size_t axes) {
  std::vector<std::string> names{"x", "y", "z"};
  names.resize(axes);
  return names;
}

double scott_rule(const std::vector<Point>& points, std::size_t axes) {
  double product = 1;
  std::vector<double> values(points.size());
  for (std::size_t axis = 0; axis < axes; ++axis) {
    std::transform(points.begin(), points.end(), values.begin(), [&](Point p) { return p[axis]; });
    product *= variance(values);
  }
  const auto count = static_cast<double>(axes);
  return std::pow(product, 0.5 / count) * std::pow(static_cast<double>(points.size()), -1 / (count + 4));
}

Grid map_grid(const Box& box, std::size_t cells) {
  // Without this margin, rounding could add a cell to a side that holds a whole number of cells.
  constexpr double kRoundingMargin = 1e-9;
  const double side = box.longer_side() / static_cast<double>(cells);
  const double columns = std::max(1.0, std::ceil(box.width() / side - kRoundingMargin));
  const double rows = std::max(1.0, std::ceil(box.height() / side - kRoundingMargin));
  const double layers = std::ceil(box.depth() / side - kRoundingMargin);
  return {{box.x0, box.x0 + columns * side, box.y0, box.y0 + rows * side, box.z0, box.z0 + layers * side},
          static_cast<std::size_t>(columns),
          static_cast<std::size_t>(rows),
          static_cast<std::size_t>(std::max(1.0, layers))};
}

}  // namespace marklab
