#pragma once

#include <span>
#include <vector>

#include "core/formula/formula.hpp"
#include "core/space/space.hpp"

namespace marklab {

inline constexpr double kMostExpectedPoints = 2e6;

/// An intensity given by a formula in the coordinates, or by the formula of its logarithm.
struct IntensityFormula {
  Formula formula;
  bool is_log = false;

  /// Refuses a value that is negative, infinite or not a number.
  double operator()(Point place) const;
  [[nodiscard]] Interval bound(const Box& box) const;
};

/// Draws Poisson patterns by thinning under a bound that is constant on cells. The bound comes from interval
/// arithmetic, so no peak, however narrow, can escape it.
class Thinning {
 public:
  /// The cells refine those of `grid`.
  Thinning(IntensityFormula intensity, SpacePtr space, const Grid& grid);

  [[nodiscard]] const IntensityFormula& intensity() const { return intensity_; }
  [[nodiscard]] double expected_points() const { return expected_; }

  /// At least the intensity's maximum, and as a rule within 0.1% of it.
  [[nodiscard]] double peak() const { return extreme(1); }

  /// If there are `factors`, they multiply the intensity on each cell of the grid.
  [[nodiscard]] std::vector<Point> draw(RandomStream stream, std::span<const double> factors = {}) const;

 private:
  struct Cell {
    Part part;
    Interval bound;
  };

  [[nodiscard]] bool holds(const Part& part, Point place) const { return part.is_whole || space_->contains(place); }
  [[nodiscard]] Cell bounded(const Part& part) const;
  [[nodiscard]] std::vector<Cell> split(const Cell& cell) const;
  [[nodiscard]] double extreme(double sign) const;
  void refine();

  IntensityFormula intensity_;
  SpacePtr space_;
  std::vector<Cell> cells_;
  double expected_ = 0;
};

}  // namespace marklab
