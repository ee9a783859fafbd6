#pragma once

#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "core/formula/formula.hpp"
#include "core/space/space.hpp"

namespace marklab {

inline constexpr double kMostExpectedPoints = 2e6;

/// An intensity given by a formula in the coordinates and covariates, or by the formula of its logarithm.
struct IntensityFormula {
  IntensityFormula(Formula given, bool logarithm = false) : formula(std::move(given)), is_log(logarithm) {}

  Formula formula;
  bool is_log;
  /// Those that it uses, each with its place among the formula's variables.
  std::vector<std::pair<std::size_t, Covariate>> covariates;
  /// If a pattern has exactly this many, the formula gives only their proportions.
  std::optional<std::size_t> points;

  /// Refuses a value that is negative, infinite or not a number.
  double operator()(Point place) const;
  [[nodiscard]] Interval bound(const Part& part) const;
};

/// Draws Poisson patterns by thinning under a bound that is constant on cells. The bound comes from interval
/// arithmetic, so no peak, however narrow, can escape it.
class Thinning {
 public:
  /// The cells refine those of `grid`.
  Thinning(IntensityFormula intensity, SpacePtr space, const Grid& grid);

  [[nodiscard]] const IntensityFormula& intensity() const { return intensity_; }
  /// Roughly.
  [[nodiscard]] double expected_points() const {
    return intensity_.points ? static_cast<double>(*intensity_.points) : expected_;
  }

  /// The points to expect in a unit of the space, times `lift` unless their number is fixed.
  [[nodiscard]] double density(Point place, double lift = 1) const;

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
  [[nodiscard]] std::vector<Point> draw_exactly(std::size_t count, RandomStream& stream,
                                                std::span<const double> factors) const;
  [[nodiscard]] std::optional<Point> propose(const Cell& cell, RandomStream& stream) const;

  IntensityFormula intensity_;
  SpacePtr space_;
  std::vector<Cell> cells_;
  double expected_ = 0;
  mutable std::once_flag integrated_;
  mutable double integral_ = 0;
};

}  // namespace marklab
