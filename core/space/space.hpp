#pragma once

// A space is the region in which points were looked for, with its own distance: a window in the plane, a network of
// lines, or a box in three dimensions. This is the seam between geometry and the rest of marklab, and holds all that an
// estimator or a point process may ask of a space.

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/base/random.hpp"
#include "core/geometry/point_tree.hpp"
#include "core/intensity/intensity_plan.hpp"
#include "core/space/close_pairs.hpp"

namespace marklab {

/// What all spaces of one kind have in common, and the options that they offer.
struct SpaceKind {
  const char* name;                     ///< Messages call the space by this word, such as "window".
  const char* measure;                  ///< Messages call its size by this word, such as "area".
  std::size_t axes;                     ///< The number of coordinates of a point.
  std::size_t dimension;                ///< The dimension of the space itself. A network has 1, although it has 2 axes.
  std::vector<Correction> corrections;  ///< The first is the default for a mark correlation.
  Correction count_correction;          ///< The default for the pair correlation and the K-function.
  std::vector<BandwidthRule> bandwidth_rules;  ///< The first is the default.
  std::vector<IntensityEdge> intensity_edges;
  std::vector<IntensityMethod> intensity_methods;

  [[nodiscard]] bool has_straight_distances() const { return dimension == axes; }
};

const std::vector<SpaceKind>& space_kinds();

/// Throws InputError if no kind has this name.
const SpaceKind& space_kind(std::string_view name);

/// A piece in which points are proposed uniformly. In a window or a box it is all of `box`, and on a network it is a
/// diagonal of `box`. In a polygon, some of the piece may lie outside the space.
struct Part {
  Box box;
  double size;            ///< The length, area or volume of the whole piece.
  double inside;          ///< The size of the portion that lies in the space.
  bool is_whole;          ///< If this is set, no point of the piece needs to be checked for lying in the space.
  std::size_t grid_cell;  ///< The index of the grid's cell that holds the piece.
  bool descends = false;  ///< On a network, whether the line runs from the upper left of `box` to the lower right.
};

/// How well points fill a space. A kind of space that does not measure a share leaves it at its default.
struct Coverage {
  double empty = 0;    ///< The share of the space that is far from any point.
  double spanned = 1;  ///< The size of the points' convex hull or bounding box, relative to the space's size.
};

/// The places at which a map has values.
struct MapPlaces {
  std::vector<Point> places;
  /// If this is set, the places are the centres of its cells, and some of them may lie outside the space.
  std::optional<Grid> raster;
};

/// A number at each place of a space, which a formula can use by its name.
struct Covariate {
  std::string name;
  std::function<double(Point)> value;
  /// Returns a lower and an upper bound for the values on a part.
  std::function<std::pair<double, double>(const Part&)> range;
  /// If this is set, the covariate is constant on each of the grid's cells.
  std::optional<Grid> raster;
};

/// Several threads may use a space at once. Wherever a function takes a PointTree, the values or indices that it
/// returns match the `points()` of that tree.
class Space {
 public:
  virtual ~Space() = default;

  [[nodiscard]] virtual const SpaceKind& kind() const = 0;

  /// Returns a box that holds the space, and that has an extent along each of the kind's axes.
  [[nodiscard]] virtual const Box& box() const = 0;

  /// Returns the space's length, area or volume, which is above 0.
  [[nodiscard]] virtual double size() const = 0;

  /// Returns the largest distance between two places of the space. It is measured in a straight line, even on a
  /// network.
  [[nodiscard]] virtual double diameter() const = 0;

  /// Returns the place where a measured point belongs, or nothing if the point is outside the space. A network moves a
  /// point that is near its lines onto the nearest line.
  [[nodiscard]] virtual std::optional<Point> admit(Point point) const = 0;
  [[nodiscard]] bool contains(Point point) const { return admit(point).has_value(); }

  /// Measures how well the points fill the space, which can reveal a wrong window. There must be at least one point.
  [[nodiscard]] virtual Coverage coverage(const std::vector<Point>& points) const = 0;

  /// Whether the space is all of its box, as a rectangle is.
  [[nodiscard]] virtual bool fills_its_box() const { return false; }

  // The next two functions throw InputError unless the kind of space has straight distances.

  /// Returns the distance from a place of the space to its edge, or `reach` if that is less.
  [[nodiscard]] virtual double edge_distance(Point place, double reach) const;

  /// Returns a function that gives the share of the space which overlaps its copy under a shift of up to `reach`.
  [[nodiscard]] virtual std::function<double(Point)> overlap_share(double reach) const;

  // Pairs of points.

  /// Returns a quarter of the box's shortest side, or of a network's diameter. Unless `points` is null, the distance is
  /// lowered if it would give a point more than about kUsualNeighbours neighbours.
  [[nodiscard]] virtual double default_r_max(const PointTree* points) const = 0;
  /// With this limit on neighbours, the number of pairs grows with the number of points, and not with its square.
  static constexpr double kUsualNeighbours = 1000;

  /// Returns a search for the pairs within r_max of each other, by the space's own distance. The tree and this space
  /// must outlive the search.
  [[nodiscard]] virtual std::unique_ptr<PairSearch> close_pairs(const PointTree& points, double r_max) const = 0;

  /// Returns each point's distance to its nearest neighbour, by the space's own distance. On a network it is infinite
  /// if no path leads to another point.
  [[nodiscard]] virtual std::vector<double> neighbour_distances(const PointTree& points) const {
    return points.neighbour_distances();
  }

  /// Returns the size of the set of places at distance r from a point, once they are weighed by the edge correction. It
  /// is 2 pi r in the plane. The pair correlation is divided by this size.
  [[nodiscard]] virtual double shell(double r) const = 0;

  // The intensity, and maps.

  /// Returns, for each place, the integral over the space of a Gaussian density that is centred on that place and has
  /// the standard deviation `bandwidth`.
  [[nodiscard]] virtual std::vector<double> kernel_masses(const PointTree& places, double bandwidth) const = 0;

  /// Returns the bandwidth by Scott's rule, or 0 if the points have too little spread. It needs at least two points.
  [[nodiscard]] virtual double scott_bandwidth(const std::vector<Point>& points) const = 0;

  /// Returns the Voronoi estimate of the points' intensity at each target. Throws InputError if the kind of space does
  /// not offer this method.
  [[nodiscard]] virtual std::vector<double> voronoi_intensity(std::span<const Point> targets,
                                                              std::span<const Point> points,
                                                              const VoronoiIntensity& plan,
                                                              const RandomStream& stream) const;

  /// Returns the places of a map whose grid has `cells` along its longest side, or else a number that suits the space.
  /// A box throws InputError if the map would be too large.
  [[nodiscard]] virtual MapPlaces map_places(std::optional<std::size_t> cells) const = 0;

  /// Returns the variables that a formula may use besides the coordinates. This space must outlive them.
  [[nodiscard]] virtual std::vector<Covariate> covariates() const { return {}; }

  // Drawing uniform points.

  /// Returns pieces that cover the space, each within one cell of the grid. The grid must cover the space.
  [[nodiscard]] virtual std::vector<Part> parts(const Grid& grid) const = 0;

  /// Cuts a part into smaller pieces. The caller must set their `grid_cell`.
  [[nodiscard]] virtual std::vector<Part> split(const Part& part) const = 0;

  /// Draws a point uniformly from the whole piece. Unless the part `is_whole`, the point may lie outside the space.
  [[nodiscard]] virtual Point uniform_point(const Part& part, RandomStream& stream) const = 0;
};

using SpacePtr = std::shared_ptr<const Space>;

/// Returns the first `axes` of the names x, y and z.
std::vector<std::string> axis_names(std::size_t axes);

/// Returns the geometric mean of the standard deviations of the first `axes` coordinates, times n^(-1 / (axes + 4)).
double scott_rule(const std::vector<Point>& points, std::size_t axes);

/// Returns a grid of squares or cubes that covers the box, with `cells` along the longest side. The grid may reach
/// beyond the box along the other sides.
Grid map_grid(const Box& box, std::size_t cells);

}  // namespace marklab
