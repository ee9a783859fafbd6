#include "simulate/fitted/surface_fit.hpp"

#include <Eigen/Cholesky>

#include "core/base/memory.hpp"

namespace marklab {
namespace {

/// This share of the largest diagonal entry is added to the diagonal. Points on a line leave some terms undetermined,
/// and the matrix could not be factorised otherwise.
constexpr double kRelativeRidge = 1e-11;

using Matrix = Eigen::Map<Eigen::MatrixXd>;
using ConstMatrix = Eigen::Map<const Eigen::MatrixXd>;

/// The weight of a spline's penalty. A smaller weight loses power where points are sparse, and a larger one fits a bump
/// badly.
constexpr double kRoughnessPenalty = 0.01;

/// Returns the full matrix of `entry(row, column)`, in the layout that the vector kernels multiply by.
template <class Entry>
simd::BandMatrix dense(std::size_t rows, std::size_t columns, const Entry& entry) {
  simd::BandMatrix matrix{.rows = rows};
  matrix.entries.reserve((rows + simd::kBandRows) * columns);
  for (std::size_t first = 0; first < rows; first += simd::kBandRows) {
    matrix.strips.push_back({0, columns, matrix.entries.size()});
    for (std::size_t column = 0; column < columns; ++column) {
      for (std::size_t row = first; row < first + simd::kBandRows; ++row) {
        matrix.entries.push_back(row < rows ? static_cast<float>(entry(row, column)) : 0);
      }
    }
  }
  return matrix;
}

}  // namespace

SurfaceFit SurfaceFit::polynomial(std::span<const Point> points, std::size_t degree) {
  return SurfaceFit(SurfaceBasis::polynomial(points, degree));
}

// Let B be the basis and P the penalty, and factorise B'B + P = L L'. The smoother B (B'B + P)^-1 B' is then Q Q', with
// Q' = L^-1 B'.
SurfaceFit::SurfaceFit(const SurfaceBasis& basis)
    : points_(basis.points()), terms_(basis.terms), basis_(points_ * terms_) {
  const std::size_t points = points_;
  for (std::size_t k = 0; k < basis.values.size(); ++k)
    basis_[k / basis.width * terms_ + basis.columns[k]] = basis.values[k];
  const auto terms = static_cast<Eigen::Index>(terms_);
  Matrix transposed(basis_.data(), terms, static_cast<Eigen::Index>(points));
  Eigen::MatrixXd normal = kRoughnessPenalty * ConstMatrix(basis.penalty.data(), terms, terms);
  normal.noalias() += transposed * transposed.transpose();
  normal.diagonal().array() += kRelativeRidge * normal.diagonal().maxCoeff();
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
  simd::multiply(to_coefficients_, {table}, coefficients.data(), simd::kLanes);
  simd::multiply(to_values_, {coefficients.data()}, fitted, simd::kLanes);
}

double SurfaceFit::degrees_of_freedom() const {
  double trace = 0;
  for (const double entry : basis_) trace += square(entry);
  return trace;
}

// The variances are the diagonal of (I - Q Q')^2, which is 1 - q' (2 I - Q'Q) q for a point's row q of Q.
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
