#include "simulate/point_field.hpp"

#include "core/base/error.hpp"
#include "core/base/memory.hpp"
#include "core/engine/simd/field_kernels.hpp"

namespace marklab {
namespace {

using simd::kPanelRows;

/// Returns the points' correlation matrix in panels. The number of points must be a multiple of kPanelRows.
std::vector<double> correlation_panels(std::span<const Point> points, const Covariance& covariance) {
  std::vector<double> matrix(simd::panel_start(points.size() / kPanelRows));
  double* entry = matrix.data();
  const double per_squared_scale = 1 / square(covariance.scale);
  for (std::size_t first = 0; first < points.size(); first += kPanelRows) {
    for (const Point other : points.first(first + kPanelRows)) {
      for (std::size_t row = 0; row < kPanelRows; ++row)
        *entry++ = squared_length(points[first + row] - other) * per_squared_scale;
    }
  }
  if (covariance.model == CovarianceModel::kExponential) {
    simd::decay_with_root(matrix);
    return matrix;
  }
  Covariance unit = covariance;
  unit.variance = unit.scale = 1;
  for (double& value : matrix) value = unit(std::sqrt(value));
  return matrix;
}

}  // namespace

std::vector<double> draw_field_at(std::span<const Point> points, const Covariance& covariance, RandomStream stream) {
  // Coincident points, or close ones in a smooth field, make the matrix singular. This share of the variance is added
  // as noise, which is above the rounding error of the largest matrix and far below anything that a study could notice.
  constexpr double kSteadyingNoise = 1e-9;
  if (points.size() > kMostPointsOfField)
    fail<Untestable>("the pattern has {} points, and grid: points takes at most {}. Use a grid", points.size(),
                     kMostPointsOfField);
  if (points.empty()) return {};
  // The last panel is filled up with copies of a point. They come last, and so do not affect the others.
  const std::size_t panels = (points.size() + kPanelRows - 1) / kPanelRows;
  std::vector<Point> padded(points.begin(), points.end());
  padded.resize(panels * kPanelRows, points[0]);
  require_memory(static_cast<double>(sizeof(double) * simd::panel_start(panels)),
                 "Use a grid in place of grid: points");

  std::vector<double> matrix = correlation_panels(padded, covariance);
  for (std::size_t k = 0; k < padded.size(); ++k)
    matrix[simd::panel_start(k / kPanelRows) + k * kPanelRows + k % kPanelRows] = 1 + kSteadyingNoise;
  if (!simd::factorise_panels(panels, matrix.data()))
    fail<Untestable>("the field is too smooth to be drawn at these points. Use a grid");

  std::vector<double> noise(padded.size());
  for (double& each : noise) each = std::sqrt(covariance.variance) * stream.normal();
  std::vector<double> values(padded.size());
  const double* entry = matrix.data();
  for (std::size_t first = 0; first < padded.size(); first += kPanelRows) {
    std::array<double, kPanelRows> sums{};
    for (const double each : std::span(noise).first(first + kPanelRows)) {
      for (double& sum : sums) sum += *entry++ * each;
    }
    std::copy(sums.begin(), sums.end(), values.data() + first);
  }
  values.resize(points.size());
  return values;
}

}  // namespace marklab
