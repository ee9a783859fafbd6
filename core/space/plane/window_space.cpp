// These are the functions by which a Window serves as a Space. The window's own geometry is in window.cpp.

#include <numbers>

#include "core/base/parallel.hpp"
#include "core/space/plane/blurred_window.hpp"
#include "core/space/plane/window.hpp"
#include "core/space/plane/window_pairs.hpp"

namespace marklab {
namespace {

/// A place counts as empty if its nearest point is more than this many mean spacings away. Among Poisson points, away
/// from the boundary, that has the chance exp(-4 pi), or a few in a million.
constexpr double kEmptyBeyondSpacings = 2;

/// The empty share is measured at this many places in the window, which resolves half a percent. The limit on tries
/// ends the search in a window that fills almost none of its bounding box.
constexpr double kCoverageProbes = 200;
constexpr int kMostCoverageTries = 100'000;

/// These are the inverse of the plastic number, and its square. Their multiples, modulo 1, spread evenly over a square.
constexpr double kProbeStepX = 0.7548776662466927;
constexpr double kProbeStepY = 0.5698402909980532;

/// The reach of a set covariance is rounded up to one of this many steps for each doubling. Finer steps would mean more
/// tables, and coarser steps would waste the tables' resolution.
constexpr double kReachStepsPerDoubling = 4;

/// A BlurredWindow pays only if a kernel has many vertices in its reach. That needs a detailed outline, and a kernel
/// that is wide enough for the table to be small.
constexpr std::size_t kLeastVerticesToBlur = 200;
constexpr double kMostBlurNodes = 1e5;

/// A parallel task computes this many kernel masses. Each is far cheaper in a rectangle than in a polygon.
constexpr std::size_t kRectangleMassesPerTask = 4096;
constexpr std::size_t kPolygonMassesPerTask = 64;

/// A map has this many cells along the longer side by default. Its time and its file grow as the square of this number.
constexpr std::size_t kDefaultWindowMapCells = 128;

/// A cell with a smaller share inside the window meets it only through rounding.
constexpr double kLeastShareOfCell = 1e-12;

}  // namespace

const SpaceKind& Window::kind() const {
  static const SpaceKind& kind = space_kind("window");
  return kind;
}

Coverage Window::coverage(const std::vector<Point>& points) const {
  const PointTree tree(points);
  const double far = kEmptyBeyondSpacings * std::sqrt(area_ / static_cast<double>(tree.size()));
  double inside = 0;
  double empty = 0;
  for (int k = 1; k < kMostCoverageTries && inside < kCoverageProbes; ++k) {
    const Point probe{box_.x0 + std::fmod(k * kProbeStepX, 1) * box_.width(),
                      box_.y0 + std::fmod(k * kProbeStepY, 1) * box_.height()};
    if (!contains(probe)) continue;
    ++inside;
    empty += length(tree.points()[tree.nearest(probe)] - probe) > far ? 1 : 0;
  }
  return {.empty = empty / std::max(inside, 1.0), .spanned = signed_area(convex_hull(points)) / area_};
}

double Window::edge_distance(Point place, double reach) const {
  if (is_rectangle_)
    return std::max(0.0, std::min({reach, place.x - box_.x0, box_.x1 - place.x, place.y - box_.y0, box_.y1 - place.y}));
  double least = kInfinity;
  outline_->near(Box::around(place, reach), [&](const Ring& ring) {
    for_each_edge(
        ring, [&](Point a, Point b) { least = std::min(least, squared_distance_to_segment(a - place, b - place)); });
  });
  return std::min(reach, std::sqrt(least));
}

std::function<double(Point)> Window::overlap_share(double reach) const {
  return [overlap = set_covariance(reach)](Point shift) { return overlap->share(shift, length(shift)); };
}

double Window::default_r_max(const PointTree* points) const {
  const double quarter = std::min(box_.width(), box_.height()) / 4;
  if (points == nullptr) return quarter;
  // A disc of the second radius holds kUsualNeighbours points on average.
  return std::min(quarter,
                  std::sqrt(kUsualNeighbours * area_ / (std::numbers::pi * static_cast<double>(points->size()))));
}

std::unique_ptr<PairSearch> Window::close_pairs(const PointTree& points, double r_max) const {
  return std::make_unique<WindowPairs>(*this, points, r_max);
}

// The reach is rounded up to one of a few steps, so that patterns can share a table. The default r_max, with its slack,
// is one of those steps.
std::shared_ptr<const SetCovariance> Window::set_covariance(double reach) const {
  if (is_rectangle_ || reach == 0) return std::make_shared<const SetCovariance>(*this, reach);
  const double usual = default_r_max(nullptr) * (1 + 2 * kDistanceSlack);
  const auto step = static_cast<int>(std::ceil(kReachStepsPerDoubling * std::log2(reach / usual)));
  return covariances_->get(step,
                           [&] { return SetCovariance(*this, usual * std::exp2(step / kReachStepsPerDoubling)); });
}

double Window::shell(double r) const { return 2 * std::numbers::pi * r; }

std::vector<double> Window::kernel_masses(const PointTree& places, double bandwidth) const {
  std::size_t vertices = 0;
  for (const Ring& ring : outline_->rings()) vertices += ring.size();
  // One table serves all bandwidths between two consecutive powers of 2 times the longer side.
  const int level = std::ilogb(bandwidth / box_.longer_side());
  const double least = std::ldexp(box_.longer_side(), level);
  std::shared_ptr<const BlurredWindow> blurred;
  if (!is_rectangle_ && vertices >= kLeastVerticesToBlur && BlurredWindow::nodes(*this, least) <= kMostBlurNodes)
    blurred = blurs_->get(level, [&] { return BlurredWindow(*this, least); });
  std::vector<double> masses(places.size());
  parallel_batches(masses.size(), is_rectangle_ ? kRectangleMassesPerTask : kPolygonMassesPerTask, [&](std::size_t k) {
    masses[k] =
        blurred ? blurred->kernel_mass(places.points()[k], bandwidth) : kernel_mass(places.points()[k], bandwidth);
  });
  return masses;
}

MapPlaces Window::map_places(std::optional<std::size_t> cells) const {
  const Grid grid = map_grid(box_, cells.value_or(kDefaultWindowMapCells));
  return {.places = grid.centres(), .raster = grid};
}

std::vector<Part> Window::parts(const Grid& grid) const {
  std::vector<Part> found;
  for (std::size_t k = 0; k < grid.size(); ++k) {
    const Box cell = grid.cell(k);
    const double inside = is_rectangle_ ? cell.area() : area_within(cell.corners());
    if (inside > kLeastShareOfCell * cell.area()) {
      found.push_back({.box = cell, .size = cell.area(), .inside = inside, .is_whole = is_rectangle_, .grid_cell = k});
    }
  }
  return found;
}

std::vector<Part> Window::split(const Part& part) const { return parts({.box = part.box, .columns = 2, .rows = 2}); }

Point Window::uniform_point(const Part& part, RandomStream& stream) const {
  return {part.box.x0 + stream.uniform() * part.box.width(), part.box.y0 + stream.uniform() * part.box.height()};
}

}  // namespace marklab
