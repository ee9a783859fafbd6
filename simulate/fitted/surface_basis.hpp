#pragma once

// A SurfaceBasis is the design matrix of a smooth surface at fixed points, together with the penalty on its roughness.
// The trend of a mark is fitted in such a basis. The basis has a third axis only if the points or the box have depth.

#include <cstdint>
#include <span>
#include <vector>

#include "core/geometry/point.hpp"

namespace marklab {

/// The matrix is sparse: of its `terms` columns, each point stores only `width`, and the others are 0.
struct SurfaceBasis {
  std::size_t terms = 0;
  std::size_t width = 0;
  std::vector<std::uint16_t> columns;  ///< These are the stored columns, point by point and in rising order.
  std::vector<double> values;          ///< Each entry belongs to the same entry of `columns`.
  std::vector<double> penalty;         ///< This square matrix is the quadratic form of the roughness.
  std::size_t penalty_rank = 0;

  /// Returns a basis for the polynomials up to this total degree, with no penalty.
  static SurfaceBasis polynomial(std::span<const Point> points, std::size_t degree);

  /// Returns a tensor product of cubic B-splines over the box, with knots at most `spacing` apart. The penalty is on
  /// the second differences of the coefficients. Throws InputError if the terms are too many, or need too much memory.
  static SurfaceBasis spline(std::span<const Point> points, const Box& box, double spacing);

  [[nodiscard]] std::size_t points() const { return values.size() / width; }
};

}  // namespace marklab
