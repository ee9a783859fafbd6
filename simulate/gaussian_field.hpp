#pragma once

#include <memory>
#include <vector>

#include "core/base/random.hpp"
#include "core/geometry/point.hpp"
#include "core/space/space.hpp"

namespace marklab {

enum class CovarianceModel { kExponential, kGaussian, kMatern };

struct Covariance {
  CovarianceModel model = CovarianceModel::kExponential;
  double variance = 1;
  double scale = 1;
  double smoothness = 0.5;  ///< Matérn's nu.

  [[nodiscard]] double operator()(double distance) const;
};

/// A stationary Gaussian field with mean 0, constant on each cell of a grid, drawn by circulant embedding.
class GaussianField {
 public:
  static constexpr std::size_t kMostCellsPerSide = 4096;

  /// `cells` along the box's longer side; with 0 they follow from the covariance's scale.
  GaussianField(const Box& box, const Covariance& covariance, std::size_t cells);

  [[nodiscard]] const Grid& grid() const { return grid_; }

  [[nodiscard]] double variance() const { return variance_; }

  /// A draw, as formulas see it.
  [[nodiscard]] Covariate surface(const RandomStream& stream) const;

  /// A value for each cell.
  [[nodiscard]] std::vector<double> draw(RandomStream stream) const;

 private:
  class Transform;

  bool embed(const Covariance& covariance, std::size_t columns, std::size_t rows, std::size_t layers);

  Grid grid_;
  double variance_;
  std::shared_ptr<const Transform> transform_;
  std::vector<double> amplitudes_;  ///< The roots of the eigenvalues, for half of each row.
};

}  // namespace marklab
