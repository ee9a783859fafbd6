#pragma once

#include <span>
#include <vector>

#include "core/engine/simd/kernels.hpp"
#include "core/geometry/point.hpp"
#include "simulate/fitted/surface_basis.hpp"

namespace marklab {

/// A linear smoother of values at fixed points, held as Q Q' with few columns in Q.
class SurfaceFit {
 public:
  /// Least squares on all monomials up to this total degree.
  static SurfaceFit polynomial(std::span<const Point> points, std::size_t degree);

  /// A slight penalty on a spline's roughness keeps it steady where points are sparse.
  explicit SurfaceFit(const SurfaceBasis& basis);

  [[nodiscard]] std::vector<double> fit(std::span<const double> values) const;

  /// Fits every lane of a table at once. `fitted` may be the table itself.
  void fit_lanes(const float* table, float* fitted) const;

  [[nodiscard]] double degrees_of_freedom() const;

  /// The variance of each point's residual when the values are independent with variance 1.
  [[nodiscard]] std::vector<double> residual_variances() const;

 private:
  std::size_t points_;
  std::size_t terms_;
  std::vector<double> basis_;  ///< Q, point by point.
  simd::BandMatrix to_coefficients_;
  simd::BandMatrix to_values_;
};

}  // namespace marklab
