#pragma once

// SurfaceFit fits a smooth surface to values at fixed points, by penalised least squares. The trend test repeats that
// fit for every labelling. The smoother is therefore factorised once as Q Q', where Q has one column for each term, and
// each fit is two matrix products.

#include <span>
#include <vector>

#include "core/engine/simd/kernels.hpp"
#include "core/geometry/point.hpp"
#include "simulate/fitted/surface_basis.hpp"

namespace marklab {

class SurfaceFit {
 public:
  /// Returns the ordinary least squares fit of a polynomial of this total degree.
  static SurfaceFit polynomial(std::span<const Point> points, std::size_t degree);

  /// A slight penalty on a spline's roughness keeps it steady where points are sparse.
  explicit SurfaceFit(const SurfaceBasis& basis);

  /// Returns the fitted value at each point.
  [[nodiscard]] std::vector<double> fit(std::span<const double> values) const;

  /// Fits every lane of a lane table at once, in single precision. `fitted` may be the table itself.
  void fit_lanes(const float* table, float* fitted) const;

  /// Returns the effective number of parameters, which is the trace of the smoother.
  [[nodiscard]] double degrees_of_freedom() const;

  /// Returns the variance of each point's residual when the values are independent with variance 1.
  [[nodiscard]] std::vector<double> residual_variances() const;

 private:
  std::size_t points_;
  std::size_t terms_;
  std::vector<double> basis_;  ///< This is Q, stored point by point.
  simd::BandMatrix to_coefficients_;
  simd::BandMatrix to_values_;
};

}  // namespace marklab
