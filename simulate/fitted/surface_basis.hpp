#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/geometry/point.hpp"

namespace marklab {

/// The terms of a smooth surface at fixed points. Each point has `width` of them that are not zero.
struct SurfaceBasis {
  std::size_t terms = 0;
  std::size_t width = 0;
  std::vector<std::uint16_t> columns;  ///< Point by point, in rising order.
  std::vector<double> values;          ///< Likewise.
  std::vector<double> penalty;         ///< The coefficients' roughness, as a quadratic form.
  std::size_t penalty_rank = 0;

  /// All monomials up to this total degree.
  static SurfaceBasis polynomial(std::span<const Point> points, std::size_t degree);
  /// A tensor product of cubic B-splines with knots at most `spacing` apart, whose roughness is in second differences.
  static SurfaceBasis spline(std::span<const Point> points, const Box& box, double spacing);

  [[nodiscard]] std::size_t points() const { return values.size() / width; }
};

}  // namespace marklab
