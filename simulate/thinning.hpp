#pragma once

// Thinning draws a Poisson pattern whose intensity is a formula. It proposes points under an upper bound that is
// constant on each of many small regions, and keeps each point with the chance intensity / bound. The bound comes from
// interval arithmetic, so no peak can escape it, however narrow.

#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "core/formula/formula.hpp"
#include "core/space/space.hpp"

namespace marklab {

/// A process may have at most this many points on average. The limit catches a mistake in the units of an intensity
/// before it fills the memory.
inline constexpr double kMostExpectedPoints = 2e6;

/// An intensity given by a formula in the coordinates and covariates, or by the formula of its logarithm.
struct IntensityFormula {
  IntensityFormula(Formula given, bool logarithm = false) : formula(std::move(given)), is_log(logarithm) {}

  Formula formula;
  bool is_log;
  /// The covariates that the formula uses, each with its index among the formula's variables.
  std::vector<std::pair<std::size_t, Covariate>> covariates;
  /// If this is set, a pattern has exactly this many points, and the formula gives only their relative density.
  std::optional<std::size_t> points;

  /// Returns the intensity at a place. Throws InputError if it is negative, infinite or not a number.
  double operator()(Point place) const;

  /// Returns bounds on the intensity over a part of the space.
  [[nodiscard]] Interval bound(const Part& part) const;
};

/// Several threads may draw from one Thinning at once.
class Thinning {
 public:
  /// The regions start as the space's parts on `grid`, and are split until the bound is close. Throws InputError if the
  /// intensity is found to be invalid somewhere, or cannot be bounded closely.
  Thinning(IntensityFormula intensity, SpacePtr space, const Grid& grid);

  [[nodiscard]] const IntensityFormula& intensity() const { return intensity_; }

  /// Returns the fixed number of points, or else a rough estimate of their mean number.
  [[nodiscard]] double expected_points() const {
    return intensity_.points ? static_cast<double>(*intensity_.points) : expected_;
  }

  /// Returns the expected points per unit of the space. If their number is fixed, the formula is scaled to integrate to
  /// that number. Otherwise it is multiplied by `factor`.
  [[nodiscard]] double density(Point place, double factor = 1) const;

  /// Returns a number that is at least the intensity's maximum, and as a rule within 0.1% of it.
  [[nodiscard]] double peak() const { return extreme(1); }

  /// Draws a pattern. `factors` is empty, or has a number for each cell of the grid by which the intensity there is
  /// multiplied. Throws Untestable if the points are too many or cannot be placed.
  [[nodiscard]] std::vector<Point> draw(RandomStream stream, std::span<const double> factors = {}) const;

 private:
  struct Region {
    Part part;
    Interval bound;
  };

  [[nodiscard]] bool holds(const Part& part, Point place) const { return part.is_whole || space_->contains(place); }
  [[nodiscard]] Region bounded(const Part& part) const;
  [[nodiscard]] std::vector<Region> split(const Region& region) const;
  [[nodiscard]] double extreme(double sign) const;
  void refine();
  [[nodiscard]] std::vector<Point> draw_exactly(std::size_t count, RandomStream& stream,
                                                std::span<const double> factors) const;

  /// Proposes one uniform point in the region, and returns it if it is kept.
  [[nodiscard]] std::optional<Point> propose(const Region& region, RandomStream& stream) const;

  IntensityFormula intensity_;
  SpacePtr space_;
  std::vector<Region> regions_;
  double expected_ = 0;
  mutable std::once_flag integrated_;
  mutable double integral_ = 0;
};

}  // namespace marklab
