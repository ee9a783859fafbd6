#include "simulate/fitted/point_sampler.hpp"

#include "core/base/error.hpp"

namespace marklab {
namespace {

/// Uniform points in a polygon or on a network are proposed in the cells of a grid with this many along its longer
/// side.
constexpr std::size_t kCellsForUniformPoints = 32;

/// A surface is known at one place in each small cell, and is taken to stay below this multiple of that value there.
/// Where it rises more steeply within a cell, it is drawn as if it were cut off at that height.
constexpr double kHeadroomInCell = 1.5;

/// A draw is given up after this many times the proposals that it should need.
constexpr double kMostTimesUsualTries = 20;
/// The limit allows for this many further points, so that chance does not stop a draw of very few.
constexpr double kSpareTries = 10;

/// Returns the running totals of the parts' sizes, times the surface's values if there are any.
std::vector<double> totals_over(const std::vector<Part>& parts, const std::vector<double>& values) {
  std::vector<double> totals(parts.size());
  double total = 0;
  for (std::size_t k = 0; k < parts.size(); ++k) totals[k] = total += parts[k].size * (values.empty() ? 1 : values[k]);
  if (!(total > 0)) fail<Untestable>("the intensity is 0 everywhere, so no point can be placed");
  return totals;
}

}  // namespace

Point uniform_in(const Box& box, RandomStream& stream) {
  return {box.x0 + stream.uniform() * box.width(), box.y0 + stream.uniform() * box.height(),
          box.depth() > 0 ? box.z0 + stream.uniform() * box.depth() : box.z0};
}

std::size_t pick_by_totals(std::span<const double> totals, RandomStream& stream) {
  return std::upper_bound(totals.begin(), totals.end() - 1, stream.uniform() * totals.back()) - totals.begin();
}

DrawPoints independent_points(const Space& space, std::shared_ptr<const Surface> surface, std::size_t count) {
  if (!surface && space.fills_its_box()) {
    return [box = space.box(), count](RandomStream stream) {
      std::vector<Point> points(count);
      for (Point& point : points) point = uniform_in(box, stream);
      return points;
    };
  }
  auto cells = surface ? surface->cells
                       : std::make_shared<const SurfaceCells>(
                             SurfaceCells{space.parts(map_grid(space.box(), kCellsForUniformPoints))});
  auto totals = totals_over(cells->parts, surface ? surface->on_cells : std::vector<double>());
  return [&space, surface = std::move(surface), cells = std::move(cells), totals = std::move(totals),
          count](RandomStream stream) {
    std::vector<Point> points;
    while (points.size() < count) {
      const std::size_t cell = pick_by_totals(totals, stream);
      const Part& part = cells->parts[cell];
      const Point place = space.uniform_point(part, stream);
      if (!part.is_whole && !space.contains(place)) continue;
      if (!surface || stream.uniform() * kHeadroomInCell * surface->on_cells[cell] < surface->at(place))
        points.push_back(place);
    }
    return points;
  };
}

SurfaceThinner::SurfaceThinner(const Space& space, std::shared_ptr<const Surface> surface, double proposed_size)
    : space_(space), surface_(std::move(surface)), usual_share_(space.size() / proposed_size) {
  if (!surface_) return;
  peak_ = kHeadroomInCell * *std::max_element(surface_->on_cells.begin(), surface_->on_cells.end());
  usual_share_ = totals_over(surface_->cells->parts, surface_->on_cells).back() / peak_ / proposed_size;
}

std::vector<Point> SurfaceThinner::keep(std::size_t count, RandomStream& stream,
                                        const std::function<Point()>& propose) const {
  const double most_tries = kMostTimesUsualTries * (static_cast<double>(count) + kSpareTries) / usual_share_;
  const bool is_box = space_.fills_its_box();
  const Box& box = space_.box();
  std::vector<Point> points;
  points.reserve(count);
  for (std::size_t tries = 0; points.size() < count; ++tries) {
    if (static_cast<double>(tries) > most_tries)
      fail<Untestable>("the fitted model puts hardly any of its points in the {}", space_.kind().name);
    const Point place = propose();
    if (!box.contains(place) || (!is_box && !space_.contains(place))) continue;
    if (!surface_ || stream.uniform() * peak_ < surface_->at(place)) points.push_back(place);
  }
  return points;
}

}  // namespace marklab
