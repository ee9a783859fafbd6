#pragma once

// The functions of the distance to the nearest point: G from each point, F from fixed test locations, and their ratio
// J. The inhomogeneous forms are those of van Lieshout (2011), and docs/points.md defines all three.
//
// The border correction counts a point or a location only at the distances r up to its own distance from the edge. A
// function is NaN where nothing counts.

#include <vector>

#include "core/choices.hpp"
#include "core/engine/scan/pair_scan.hpp"
#include "core/points/distance_steps.hpp"

namespace marklab {

/// The intensity at each point, in the order in which the points were given. It is empty for the homogeneous forms.
struct RelativeIntensity {
  std::vector<double> values;
  double least = 0;  ///< No value is below this one.
};

/// Estimates G and F for any number of patterns in one space. Several threads may use it at once.
class NearestFunctions {
 public:
  /// The space must have straight distances, and must outlive this object. The correction is border or none.
  NearestFunctions(const Space& space, const DistanceSteps& steps, Correction correction);

  /// Returns the centres of a grid over the space's box that lie in the space.
  [[nodiscard]] const std::vector<Point>& locations() const { return locations_; }

  /// Returns a scan of the points that suits this intensity's form of the functions.
  [[nodiscard]] PairScan scan(std::span<const Point> points, const RelativeIntensity& intensity) const;

  [[nodiscard]] std::vector<double> g(const PairScan& points, const RelativeIntensity& intensity) const;
  [[nodiscard]] std::vector<double> f(const PairScan& points, const RelativeIntensity& intensity) const;

 private:
  /// Returns the first step at which a place no longer counts.
  [[nodiscard]] std::size_t end_of(Point place) const;

  /// Returns the radius that holds this many of so many points on average, or r_max if that is less.
  [[nodiscard]] double reach_for(double neighbours, std::size_t points) const;

  /// Returns, for each cell of the grid, the first step at which its location has a point within r or no longer counts.
  /// A value above `sure_step` says only that the true value is above it too.
  [[nodiscard]] std::vector<std::int32_t> stops_on_grid(const PairScan& points, std::size_t sure_step) const;

  [[nodiscard]] std::vector<double> homogeneous_f(const PairScan& points) const;

  const Space& space_;
  DistanceSteps steps_;
  bool has_border_;
  Grid grid_;
  std::array<std::vector<double>, 3> centres_;  ///< The coordinates of the grid's columns, rows and layers.
  std::vector<double> ends_;                    ///< The `end_of` each cell's location, or 0 outside the space.
  std::vector<double> locations_by_end_;        ///< The number of locations that have each end.
  std::vector<Point> locations_;
};

/// Returns J = (1 - G) / (1 - F). It is NaN where F is so near 1 that the ratio would be mostly noise.
std::vector<double> j_function(const std::vector<double>& g, const std::vector<double>& f);

/// Returns the distance within which G and F would all but reach 1, if so many points were placed at random.
double reach_of_nearest_functions(const Space& space, std::size_t points);

}  // namespace marklab
