#include "core/space/box/cuboid.hpp"

#include <numbers>

#include "core/base/error.hpp"
#include "core/space/straight_pairs.hpp"
#include "core/space/tolerances.hpp"

namespace marklab {
namespace {

/// A side that is at most this share of the longest side is within rounding of 0.
constexpr double kFlatSideShare = 1e-9;

/// A map has this many cells along the longest side by default. That is fewer than in the plane, because the total
/// grows as the cube.
constexpr std::size_t kDefaultBoxMapCells = 32;

/// This limit on all cells together bounds a map's memory and the size of its file.
constexpr std::size_t kMostBoxMapCells = 5'000'000;

double overlap_of_box(Point sides, Point shift) {
  return (1 - std::abs(shift.x) / sides.x) * (1 - std::abs(shift.y) / sides.y) * (1 - std::abs(shift.z) / sides.z);
}

class CuboidPairs : public StraightPairs {
 public:
  CuboidPairs(Point sides, const PointTree& tree, double r_max) : StraightPairs(tree, r_max), sides_(sides) {}

  [[nodiscard]] Weigher weigher(Correction correction, double) const override {
    if (correction != Correction::kTranslation) return weigh_alike();
    return weigh_each([places = points().data(), sides = sides_](const ClosePair& pair) {
      const double weight = capped_weight(overlap_of_box(sides, places[pair.second] - places[pair.first]));
      return EdgeWeight{weight, weight};
    });
  }

 private:
  Point sides_;
};

}  // namespace

Cuboid::Cuboid(const Box& box) : box_(box) {
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const std::string name = axis_names(3)[axis];
    if (box.sides()[axis] < 0)
      fail(
          "the box's limits along {} are in the wrong order. Give X0,X1,Y0,Y1,Z0,Z1, with the lower limit of each axis "
          "first",
          name);
    if (box.sides()[axis] <= kFlatSideShare * box.longer_side())
      fail("the box is flat: it has no extent along {}. If the points lie in a plane, give only two coordinates", name);
  }
  if (!(box.area() * box.depth() > kLeastSpaceSize && box.longer_side() < kLongestSpaceSide))
    fail("the box's size is out of range. Use other units");
}

const SpaceKind& Cuboid::kind() const {
  static const SpaceKind& kind = space_kind("box");
  return kind;
}

std::optional<Point> Cuboid::admit(Point point) const {
  const double slack = rounding_slack(box_.longer_side(), box_.centre());
  return box_.grown(slack).contains(point) ? std::optional(point) : std::nullopt;
}

Coverage Cuboid::coverage(const std::vector<Point>& points) const {
  const Box spanned = Box::of(points);
  return {.empty = 0, .spanned = spanned.area() * spanned.depth() / size()};
}

double Cuboid::edge_distance(Point place, double reach) const {
  const Point before = place - box_.low();
  const Point after = box_.sides() - before;
  return std::max(0.0, std::min({reach, before.x, before.y, before.z, after.x, after.y, after.z}));
}

std::function<double(Point)> Cuboid::overlap_share(double) const {
  return [sides = box_.sides()](Point shift) { return overlap_of_box(sides, shift); };
}

double Cuboid::default_r_max(const PointTree* points) const {
  const double quarter = std::min({box_.width(), box_.height(), box_.depth()}) / 4;
  if (points == nullptr) return quarter;
  // A ball of the second radius holds kUsualNeighbours points on average.
  return std::min(
      quarter, std::cbrt(0.75 * kUsualNeighbours * size() / (std::numbers::pi * static_cast<double>(points->size()))));
}

std::unique_ptr<PairSearch> Cuboid::close_pairs(const PointTree& points, double r_max) const {
  return std::make_unique<CuboidPairs>(box_.sides(), points, r_max);
}

double Cuboid::shell(double r) const { return 4 * std::numbers::pi * square(r); }

std::vector<double> Cuboid::kernel_masses(const PointTree& places, double bandwidth) const {
  const double unit = bandwidth * std::numbers::sqrt2;
  std::vector<double> masses(places.size(), 1);
  for (std::size_t k = 0; k < masses.size(); ++k) {
    const Point before = places.points()[k] - box_.low();
    for (std::size_t axis = 0; axis < 3; ++axis)
      masses[k] *= (std::erf(before[axis] / unit) + std::erf((box_.sides() - before)[axis] / unit)) / 2;
  }
  return masses;
}

MapPlaces Cuboid::map_places(std::optional<std::size_t> cells) const {
  Grid grid = map_grid(box_, cells.value_or(kDefaultBoxMapCells));
  if (grid.size() > kMostBoxMapCells) fail("a map of the box may have at most 5 million cells. Ask for fewer");
  grid.box = box_;
  return {.places = grid.centres()};
}

std::vector<Part> Cuboid::parts(const Grid& grid) const {
  std::vector<Part> found;
  for (std::size_t k = 0; k < grid.size(); ++k) {
    const Box cell = grid.cell(k);
    const double volume = cell.area() * cell.depth();
    found.push_back({.box = cell, .size = volume, .inside = volume, .is_whole = true, .grid_cell = k});
  }
  return found;
}

Point Cuboid::uniform_point(const Part& part, RandomStream& stream) const {
  const Point sides = part.box.sides();
  return part.box.low() + Point{stream.uniform() * sides.x, stream.uniform() * sides.y, stream.uniform() * sides.z};
}

}  // namespace marklab
