// What a window answers as a space.

#include <numbers>

#include "core/base/parallel.hpp"
#include "core/space/plane/blurred_window.hpp"
#include "core/space/plane/window.hpp"
#include "core/space/plane/window_pairs.hpp"

namespace marklab {

const SpaceKind& Window::kind() const {
  static const SpaceKind& kind = space_kind("window");
  return kind;
}

// Far is beyond twice the points' mean spacing.
Coverage Window::coverage(const std::vector<Point>& points) const {
  const PointTree tree(points);
  const double far = 2 * std::sqrt(area_ / static_cast<double>(tree.size()));
  double inside = 0;
  double empty = 0;
  for (int k = 1; k < 100'000 && inside < 200; ++k) {
    // An evenly spread sequence, from the plastic number.
    const Point probe{box_.x0 + std::fmod(k * 0.7548776662466927, 1) * box_.width(),
                      box_.y0 + std::fmod(k * 0.5698402909980532, 1) * box_.height()};
    if (!contains(probe)) continue;
    ++inside;
    empty += length(tree.points()[tree.nearest(probe)] - probe) > far ? 1 : 0;
  }
  return {empty / std::max(inside, 1.0), signed_area(convex_hull(points)) / area_};
}

double Window::default_r_max(const PointTree* points) const {
  const double quarter = std::min(box_.width(), box_.height()) / 4;
  if (points == nullptr) return quarter;
  return std::min(quarter,
                  std::sqrt(kUsualNeighbours * area_ / (std::numbers::pi * static_cast<double>(points->size()))));
}

std::unique_ptr<PairSearch> Window::close_pairs(const PointTree& points, double r_max) const {
  return std::make_unique<WindowPairs>(*this, points, r_max);
}

// The reach goes up to one of few steps, of which the default r_max is one.
std::shared_ptr<const SetCovariance> Window::set_covariance(double reach) const {
  if (is_rectangle_ || reach == 0) return std::make_shared<const SetCovariance>(*this, reach);
  const double usual = default_r_max(nullptr) * (1 + 2 * kDistanceSlack);
  const auto step = static_cast<int>(std::ceil(4 * std::log2(reach / usual)));
  return covariances_->get(step, [&] { return SetCovariance(*this, usual * std::exp2(step / 4.0)); });
}

double Window::shell(double r) const { return 2 * std::numbers::pi * r; }

std::vector<double> Window::kernel_masses(const PointTree& places, double bandwidth) const {
  // The table pays where a kernel has many vertices in its reach.
  constexpr double kMostNodes = 1e5;
  constexpr std::size_t kLeastVertices = 200;
  std::size_t vertices = 0;
  for (const Ring& ring : outline_->rings()) vertices += ring.size();
  const int level = std::ilogb(bandwidth / box_.longer_side());
  const double least = std::ldexp(box_.longer_side(), level);
  std::shared_ptr<const BlurredWindow> blurred;
  if (!is_rectangle_ && vertices >= kLeastVertices && BlurredWindow::nodes(*this, least) <= kMostNodes)
    blurred = blurs_->get(level, [&] { return BlurredWindow(*this, least); });
  std::vector<double> masses(places.size());
  parallel_batches(masses.size(), is_rectangle_ ? 4096 : 64, [&](std::size_t k) {
    masses[k] =
        blurred ? blurred->kernel_mass(places.points()[k], bandwidth) : kernel_mass(places.points()[k], bandwidth);
  });
  return masses;
}

MapPlaces Window::map_places(std::optional<std::size_t> cells) const {
  const Grid grid = map_grid(box_, cells.value_or(128));
  return {grid.centres(), grid};
}

std::vector<Part> Window::parts(const Grid& grid) const {
  std::vector<Part> found;
  for (std::size_t k = 0; k < grid.size(); ++k) {
    const Box cell = grid.cell(k);
    const double inside = is_rectangle_ ? cell.area() : area_within(cell.corners());
    if (inside > 1e-12 * cell.area()) found.push_back({cell, cell.area(), inside, is_rectangle_, k});
  }
  return found;
}

std::vector<Part> Window::split(const Part& part) const { return parts({part.box, 2, 2}); }

Point Window::uniform_point(const Part& part, RandomStream& stream) const {
  return {part.box.x0 + stream.uniform() * part.box.width(), part.box.y0 + stream.uniform() * part.box.height()};
}

}  // namespace marklab
