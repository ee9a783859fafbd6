#include "core/nulls/surface_fit.hpp"

#include <Eigen/Cholesky>
#include <array>

#include "core/base/error.hpp"
#include "core/base/memory.hpp"

namespace marklab {
namespace {

using Matrix = Eigen::Map<Eigen::MatrixXd>;
using ConstMatrix = Eigen::Map<const Eigen::MatrixXd>;

constexpr double kRoughnessPenalty = 0.01;  // Less loses power where points are sparse, and more misfits a bump.
constexpr double kMostSplineTerms = 1000;

template <class Entry>
simd::BandMatrix dense(std::size_t rows, std::size_t columns, const Entry& entry) {
  simd::BandMatrix matrix{.rows = rows};
  matrix.entries.reserve((rows + simd::kBandRows) * columns);
  for (std::size_t first = 0; first < rows; first += simd::kBandRows) {
    matrix.groups.push_back({0, columns, matrix.entries.size()});
    for (std::size_t column = 0; column < columns; ++column) {
      for (std::size_t row = first; row < first + simd::kBandRows; ++row) {
        matrix.entries.push_back(row < rows ? static_cast<float>(entry(row, column)) : 0);
      }
    }
  }
  return matrix;
}

/// The four cubic B-splines that are not zero at a position counted in knots.
struct Splines {
  std::size_t first = 0;
  std::array<double, 4> values{1};

  Splines() = default;  ///< Along an axis that the space lacks.
  Splines(double position, std::size_t intervals)
      : first(std::min(static_cast<std::size_t>(std::max(position, 0.0)), intervals - 1)) {
    const double u = position - static_cast<double>(first);
    const double v = 1 - u;
    values = {v * v * v / 6, (4 - 3 * u * u * (1 + v)) / 6, (4 - 3 * v * v * (1 + u)) / 6, u * u * u / 6};
  }
};

}  // namespace

SurfaceFit SurfaceFit::polynomial(std::span<const Point> points, std::size_t degree) {
  const Box box = Box::of(points);
  const std::size_t depth_degree = box.depth() > 0 ? degree : 0;
  const std::size_t terms = (degree + 1) * (degree + 2) * (depth_degree + 3) / 6;
  std::vector<double> design;
  design.reserve(points.size() * terms);
  // Chebyshev polynomials span the same surfaces as monomials, and are far better conditioned.
  const auto chebyshev = [&](double offset, double side) {
    std::vector<double> values{1, side > 0 ? 2 * offset / side : 0};
    while (values.size() <= degree) values.push_back(2 * values[1] * values.back() - values.end()[-2]);
    return values;
  };
  for (const Point point : points) {
    const auto across = chebyshev(point.x - box.centre().x, box.width());
    const auto up = chebyshev(point.y - box.centre().y, box.height());
    const auto deep = chebyshev(point.z - box.centre().z, box.depth());
    for (std::size_t i = 0; i <= degree; ++i) {
      for (std::size_t j = 0; i + j <= degree; ++j) {
        for (std::size_t k = 0; k <= depth_degree && i + j + k <= degree; ++k)
          design.push_back(across[i] * up[j] * deep[k]);
      }
    }
  }
  return {points.size(), std::move(design), std::vector<double>(terms * terms)};
}

SurfaceFit SurfaceFit::spline(std::span<const Point> points, const Box& box, double spacing) {
  const bool has_depth = box.depth() > 0;
  const auto intervals = [&](double side) { return std::max(1.0, std::ceil(side / spacing - 1e-6)); };
  if ((intervals(box.width()) + 3) * (intervals(box.height()) + 3) * (has_depth ? intervals(box.depth()) + 3 : 1) >
      kMostSplineTerms) {
    fail("trend_scale {} gives the spline more than {} terms. Raise it", spacing, kMostSplineTerms);
  }
  const auto columns = static_cast<std::size_t>(intervals(box.width())) + 3;
  const auto rows = static_cast<std::size_t>(intervals(box.height())) + 3;
  const std::size_t layers = has_depth ? static_cast<std::size_t>(intervals(box.depth())) + 3 : 1;
  const std::size_t terms = columns * rows * layers;
  require_memory(24.0 * static_cast<double>(points.size() * terms), "Raise trend_scale");
  std::vector<double> design(points.size() * terms);
  for (std::size_t k = 0; k < points.size(); ++k) {
    const Splines across((points[k].x - box.x0) / box.width() * intervals(box.width()), columns - 3);
    const Splines up((points[k].y - box.y0) / box.height() * intervals(box.height()), rows - 3);
    const Splines deep =
        has_depth ? Splines((points[k].z - box.z0) / box.depth() * intervals(box.depth()), layers - 3) : Splines();
    for (std::size_t t = 0; t < (has_depth ? 64 : 16); ++t) {
      design[k * terms + ((deep.first + t / 16) * rows + up.first + t / 4 % 4) * columns + across.first + t % 4] =
          deep.values[t / 16] * up.values[t / 4 % 4] * across.values[t % 4];
    }
  }
  std::vector<double> penalty(terms * terms);
  const auto penalise = [&](std::size_t first, std::size_t step) {
    constexpr std::array kDifference{1.0, -2.0, 1.0};
    for (std::size_t t = 0; t < 9; ++t) {
      penalty[(first + t / 3 * step) * terms + first + t % 3 * step] +=
          kRoughnessPenalty * kDifference[t / 3] * kDifference[t % 3];
    }
  };
  for (std::size_t term = 0; term < terms; ++term) {
    if (term % columns + 2 < columns) penalise(term, 1);
    if (term / columns % rows + 2 < rows) penalise(term, columns);
    if (term / columns / rows + 2 < layers) penalise(term, columns * rows);
  }
  return {points.size(), std::move(design), penalty};
}

// With B'B + P = L L', the smoother B (B'B + P)^-1 B' is Q Q' for Q' = L^-1 B'.
SurfaceFit::SurfaceFit(std::size_t points, std::vector<double> design, const std::vector<double>& penalty)
    : points_(points), terms_(design.size() / points), basis_(std::move(design)) {
  const auto terms = static_cast<Eigen::Index>(terms_);
  Matrix transposed(basis_.data(), terms, static_cast<Eigen::Index>(points));
  Eigen::MatrixXd normal = ConstMatrix(penalty.data(), terms, terms);
  normal.noalias() += transposed * transposed.transpose();
  normal.diagonal().array() += 1e-11 * normal.diagonal().maxCoeff();  // Points on a line leave some terms free.
  normal.llt().matrixL().solveInPlace(transposed);
  to_coefficients_ = dense(terms_, points, [&](std::size_t term, std::size_t k) { return basis_[k * terms_ + term]; });
  to_values_ = dense(points, terms_, [&](std::size_t k, std::size_t term) { return basis_[k * terms_ + term]; });
}

std::vector<double> SurfaceFit::fit(std::span<const double> values) const {
  std::vector<double> coefficients(terms_);
  std::vector<double> fitted(points_);
  for (std::size_t k = 0; k < points_; ++k) {
    for (std::size_t term = 0; term < terms_; ++term) coefficients[term] += basis_[k * terms_ + term] * values[k];
  }
  for (std::size_t k = 0; k < points_; ++k) {
    for (std::size_t term = 0; term < terms_; ++term) fitted[k] += basis_[k * terms_ + term] * coefficients[term];
  }
  return fitted;
}

void SurfaceFit::fit_lanes(const float* table, float* fitted) const {
  const Buffer<float> coefficients(terms_ * simd::kLanes);
  simd::multiply(to_coefficients_, table, coefficients.data(), simd::kLanes);
  simd::multiply(to_values_, coefficients.data(), fitted, simd::kLanes);
}

double SurfaceFit::degrees_of_freedom() const {
  double trace = 0;
  for (const double entry : basis_) trace += square(entry);
  return trace;
}

// The diagonal of (I - Q Q')^2, which is 1 - q' (2 I - Q'Q) q for a point's row q of Q.
std::vector<double> SurfaceFit::residual_variances() const {
  const ConstMatrix transposed(basis_.data(), static_cast<Eigen::Index>(terms_), static_cast<Eigen::Index>(points_));
  Eigen::MatrixXd middle = -(transposed * transposed.transpose());
  middle.diagonal().array() += 2;
  const Eigen::MatrixXd weighted = middle * transposed;
  std::vector<double> variances(points_, 1);
  for (std::size_t k = 0; k < basis_.size(); ++k) variances[k / terms_] -= weighted.data()[k] * basis_[k];
  return variances;
}

}  // namespace marklab
