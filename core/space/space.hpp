#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/base/random.hpp"
#include "core/geometry/point_tree.hpp"
#include "core/intensity/intensity_plan.hpp"
#include "core/space/close_pairs.hpp"

namespace marklab {

/// What is the same for all spaces of a kind.
struct SpaceKind {
  const char* name;                            ///< "window".
  const char* measure;                         ///< "area".
  std::size_t axes;                            ///< The coordinates of a point.
  std::size_t dimension;                       ///< Of the space itself.
  std::vector<Correction> corrections;         ///< Those that it offers, with the default for mark curves first.
  Correction count_correction;                 ///< The default for the pair correlation and K.
  std::vector<BandwidthRule> bandwidth_rules;  ///< The default first.
  std::vector<IntensityEdge> intensity_edges;
  std::vector<IntensityMethod> intensity_methods;

  [[nodiscard]] bool has_straight_distances() const { return dimension == axes; }
};

const std::vector<SpaceKind>& space_kinds();
const SpaceKind& space_kind(std::string_view name);

/// A piece of a space, in which points are proposed uniformly.
struct Part {
  Box box;
  double size;    ///< Of the piece.
  double inside;  ///< The size of what lies in the space.
  bool is_whole;  ///< All of it does.
  std::size_t grid_cell;
  bool descends = false;  ///< A line is one of the two diagonals of its box.
};

/// How well points fill a space, in shares of it.
struct Coverage {
  double empty = 0;    ///< Far from any point.
  double spanned = 1;  ///< Between the outermost points.
};

/// Where a map has values; with a `raster`, the centres of its cells, which may lie outside.
struct MapPlaces {
  std::vector<Point> places;
  std::optional<Grid> raster;
};

/// A number at each place, for formulas to use.
struct Covariate {
  std::string name;
  std::function<double(Point)> value;
  std::function<std::pair<double, double>(const Part&)> range;  ///< Holds all values on the part.
};

/// The region in which points were looked for, with its own distance. All that an estimator or a process may ask of
/// it is here. Safe to use from several threads.
class Space {
 public:
  virtual ~Space() = default;

  [[nodiscard]] virtual const SpaceKind& kind() const = 0;

  /// Holds the space, and has an extent along each of its axes.
  [[nodiscard]] virtual const Box& box() const = 0;
  [[nodiscard]] virtual double size() const = 0;

  /// In a straight line.
  [[nodiscard]] virtual double diameter() const = 0;

  /// Where in the space a measured point belongs; nothing if it is outside.
  [[nodiscard]] virtual std::optional<Point> admit(Point point) const = 0;
  [[nodiscard]] bool contains(Point point) const { return admit(point).has_value(); }
  [[nodiscard]] virtual Coverage coverage(const std::vector<Point>& points) const = 0;

  // Pairs. Indices and results are in the order of the tree's points.

  /// A share of the extent; given points, no more than leaves each about kUsualNeighbours.
  [[nodiscard]] virtual double default_r_max(const PointTree* points) const = 0;
  static constexpr double kUsualNeighbours = 1000;

  /// The search refers to the tree and to this space.
  [[nodiscard]] virtual std::unique_ptr<PairSearch> close_pairs(const PointTree& points, double r_max) const = 0;
  [[nodiscard]] virtual std::vector<double> neighbour_distances(const PointTree& points) const {
    return points.neighbour_distances();
  }

  /// The weighted size of the places at distance r from a point: 2 pi r in the plane.
  [[nodiscard]] virtual double shell(double r) const = 0;

  // The intensity.

  /// The integral over the space of a Gaussian density about each place.
  [[nodiscard]] virtual std::vector<double> kernel_masses(const PointTree& places, double bandwidth) const = 0;

  /// 0 if the points have too little spread.
  [[nodiscard]] virtual double scott_bandwidth(const std::vector<Point>& points) const = 0;

  /// Only for a kind that offers this method.
  [[nodiscard]] virtual std::vector<double> voronoi_intensity(std::span<const Point> targets,
                                                              std::span<const Point> points,
                                                              const VoronoiIntensity& plan,
                                                              const RandomStream& stream) const;

  /// With `cells` along the longest side, or else a count that suits the space.
  [[nodiscard]] virtual MapPlaces map_places(std::optional<std::size_t> cells) const = 0;

  /// Beyond the coordinates. They refer to this space.
  [[nodiscard]] virtual std::vector<Covariate> covariates() const { return {}; }

  // Uniform points.

  /// Pieces that cover the space, each within one cell of the grid.
  [[nodiscard]] virtual std::vector<Part> parts(const Grid& grid) const = 0;

  /// Smaller pieces, whose `grid_cell` is left to the caller.
  [[nodiscard]] virtual std::vector<Part> split(const Part& part) const = 0;
  [[nodiscard]] virtual Point uniform_point(const Part& part, RandomStream& stream) const = 0;
};

using SpacePtr = std::shared_ptr<const Space>;

/// The names of the coordinates.
std::vector<std::string> axis_names(std::size_t axes);

/// The geometric mean of the standard deviations along the first `axes`, times n^(-1 / (axes + 4)).
double scott_rule(const std::vector<Point>& points, std::size_t axes);

/// Cells of equal sides, this many along the longest side of the box.
Grid map_grid(const Box& box, std::size_t cells);

}  // namespace marklab
