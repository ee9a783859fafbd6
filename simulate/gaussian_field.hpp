#pragma once

// GaussianField draws a stationary Gaussian field with mean 0 on a grid, by circulant embedding. The covariance is
// wrapped around a larger, periodic grid, on which one Fourier transform turns noise into a draw. A drawn field is
// constant on each cell.

#include <array>
#include <memory>
#include <vector>

#include "core/base/random.hpp"
#include "core/geometry/point.hpp"
#include "core/space/space.hpp"

namespace marklab {

enum class CovarianceModel { kExponential, kGaussian, kMatern };
constexpr auto value_names(CovarianceModel) { return std::array{"exponential", "gaussian", "matern"}; }

struct Covariance {
  CovarianceModel model = CovarianceModel::kExponential;
  double variance = 1;
  double scale = 1;
  double smoothness = 0.5;  ///< This is Matérn's nu, which the other models ignore.

  [[nodiscard]] double operator()(double distance) const;
};

/// Several threads may draw from one field at once.
class GaussianField {
 public:
  /// The finest grid that a user may ask for. In the plane, its embedding already takes over 1 GB.
  static constexpr std::size_t kMostCellsPerSide = 4096;

  /// The grid has `cells` along the box's longest side, or a number that suits the covariance's scale if `cells` is 0.
  /// Throws InputError if the scale is too short for the default grid or too long to embed, or if the memory is too
  /// small.
  GaussianField(const Box& box, const Covariance& covariance, std::size_t cells);

  [[nodiscard]] const Grid& grid() const { return grid_; }

  [[nodiscard]] const Covariance& covariance() const { return covariance_; }

  /// Returns one draw as a covariate without a name, for formulas to use.
  [[nodiscard]] Covariate surface(const RandomStream& stream) const;

  /// Returns one draw as a value for each cell of the grid.
  [[nodiscard]] std::vector<double> draw(RandomStream stream) const;

 private:
  class Transform;

  /// Computes the amplitudes on a periodic grid of this size. Returns false if the negative eigenvalues, which are set
  /// to 0, hold too much of the variance.
  bool embed(const Covariance& covariance, std::size_t columns, std::size_t rows, std::size_t layers);

  Grid grid_;
  Covariance covariance_;
  std::shared_ptr<const Transform> transform_;
  /// The square roots of the eigenvalues. Only half of each row is stored, because the rows are symmetric.
  std::vector<double> amplitudes_;
};

}  // namespace marklab
