#include "simulate/fitted/surface_basis.hpp"

#include <array>

#include "core/base/error.hpp"
#include "core/base/memory.hpp"

namespace marklab {
namespace {

/// This is subtracted before the number of intervals is rounded up, so that a rounding error cannot add an interval.
constexpr double kIntervalMargin = 1e-6;

/// A SurfaceFit holds each entry of the dense basis as one double and two floats, and for a while as a second double.
/// This estimate of its memory adds a little to those 24 bytes.
constexpr double kFitBytesPerEntry = 26;

/// A fit factorises a dense matrix with this many rows, in a time that grows as their cube.
constexpr double kMostSplineTerms = 1000;

/// The values of the four cubic B-splines that are not zero at a position, which is counted in knot intervals.
struct Splines {
  std::size_t first = 0;
  std::array<double, 4> values{1};

  /// The default is the constant 1, for an axis that the space lacks.
  Splines() = default;
  Splines(double position, std::size_t intervals)
      : first(std::min(static_cast<std::size_t>(std::max(position, 0.0)), intervals - 1)) {
    const double u = position - static_cast<double>(first);
    const double v = 1 - u;
    values = {v * v * v / 6, (4 - 3 * u * u * (1 + v)) / 6, (4 - 3 * v * v * (1 + u)) / 6, u * u * u / 6};
  }
};

}  // namespace

SurfaceBasis SurfaceBasis::polynomial(std::span<const Point> points, std::size_t degree) {
  const Box box = Box::of(points);
  const std::size_t depth_degree = box.depth() > 0 ? degree : 0;
  const std::size_t terms = (degree + 1) * (degree + 2) * (depth_degree + 3) / 6;
  SurfaceBasis basis{.terms = terms, .width = terms, .penalty = std::vector<double>(terms * terms)};
  basis.values.reserve(points.size() * terms);
  // Chebyshev polynomials span the same surfaces as monomials, and are far better conditioned.
  const auto chebyshev = [&](double offset, double side) {
    std::vector<double> by_degree{1, side > 0 ? 2 * offset / side : 0};
    while (by_degree.size() <= degree) by_degree.push_back(2 * by_degree[1] * by_degree.back() - by_degree.end()[-2]);
    return by_degree;
  };
  for (const Point point : points) {
    const auto across = chebyshev(point.x - box.centre().x, box.width());
    const auto up = chebyshev(point.y - box.centre().y, box.height());
    const auto deep = chebyshev(point.z - box.centre().z, box.depth());
    for (std::size_t i = 0; i <= degree; ++i) {
      for (std::size_t j = 0; i + j <= degree; ++j) {
        for (std::size_t k = 0; k <= depth_degree && i + j + k <= degree; ++k)
          basis.values.push_back(across[i] * up[j] * deep[k]);
      }
    }
    for (std::size_t term = 0; term < terms; ++term) basis.columns.push_back(term);
  }
  return basis;
}

SurfaceBasis SurfaceBasis::spline(std::span<const Point> points, const Box& box, double spacing) {
  const bool has_depth = box.depth() > 0;
  const auto intervals = [&](double side) { return std::max(1.0, std::ceil(side / spacing - kIntervalMargin)); };
  if ((intervals(box.width()) + 3) * (intervals(box.height()) + 3) * (has_depth ? intervals(box.depth()) + 3 : 1) >
      kMostSplineTerms) {
    fail("trend_scale {} gives the spline more than {} terms. Raise it", spacing, kMostSplineTerms);
  }
  const auto columns = static_cast<std::size_t>(intervals(box.width())) + 3;
  const auto rows = static_cast<std::size_t>(intervals(box.height())) + 3;
  const std::size_t layers = has_depth ? static_cast<std::size_t>(intervals(box.depth())) + 3 : 1;
  const std::size_t terms = columns * rows * layers;
  require_memory(kFitBytesPerEntry * static_cast<double>(points.size() * terms), "Raise trend_scale");

  // A point has four splines along each axis. The penalty ignores surfaces that are linear along each axis, which have
  // two terms for each axis.
  SurfaceBasis basis{.terms = terms,
                     .width = has_depth ? 64U : 16U,
                     .penalty = std::vector<double>(terms * terms),
                     .penalty_rank = terms - (has_depth ? 8 : 4)};
  for (const Point point : points) {
    const Splines across((point.x - box.x0) / box.width() * intervals(box.width()), columns - 3);
    const Splines up((point.y - box.y0) / box.height() * intervals(box.height()), rows - 3);
    const Splines deep =
        has_depth ? Splines((point.z - box.z0) / box.depth() * intervals(box.depth()), layers - 3) : Splines();
    for (std::size_t t = 0; t < basis.width; ++t) {
      basis.columns.push_back(((deep.first + t / 16) * rows + up.first + t / 4 % 4) * columns + across.first + t % 4);
      basis.values.push_back(deep.values[t / 16] * up.values[t / 4 % 4] * across.values[t % 4]);
    }
  }

  // This adds the square of one second difference, over the three terms from `first` on that are `step` apart.
  const auto penalise = [&](std::size_t first, std::size_t step) {
    constexpr std::array kDifference{1.0, -2.0, 1.0};
    for (std::size_t t = 0; t < 9; ++t) {
      basis.penalty[(first + t / 3 * step) * terms + first + t % 3 * step] += kDifference[t / 3] * kDifference[t % 3];
    }
  };
  for (std::size_t term = 0; term < terms; ++term) {
    if (term % columns + 2 < columns) penalise(term, 1);
    if (term / columns % rows + 2 < rows) penalise(term, columns);
    if (term / columns / rows + 2 < layers) penalise(term, columns * rows);
  }
  return basis;
}

}  // namespace marklab
