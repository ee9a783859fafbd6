#include "simulate/gaussian_field.hpp"

#include <fftw3.h>

#include <array>
#include <mutex>

#include "core/base/error.hpp"
#include "core/base/memory.hpp"
#include "core/base/text.hpp"
#include "core/space/grid_covariate.hpp"

// GCC 14 warns of unset variables inside Boost 1.86.
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <boost/math/special_functions/bessel.hpp>
#pragma GCC diagnostic pop

namespace marklab {
namespace {

/// The default grid has this many cells to the covariance's scale, so that the field changes little from one cell to
/// the next. The limits on the cells along the longest side keep the cells small beside the window, and the draws fast.
constexpr double kCellsPerScale = 12;
constexpr double kFewestCellsInPlane = 48;
constexpr double kMostCellsInPlane = 1024;

/// The default grid in three dimensions is coarser, because its cost grows as the cube.
constexpr double kCellsPerScaleInBox = 6;
constexpr double kFewestCellsInBox = 24;
constexpr double kMostCellsInBox = 128;

/// With fewer cells to the scale, a field that is constant on cells is far from having the requested covariance.
constexpr double kLeastCellsPerScale = 3;

/// This is subtracted before a number of cells is rounded up, so that a rounding error cannot add a cell.
constexpr double kCellCountMargin = 1e-9;

/// An embedding may have this many cells, which is 1 GiB for one array. A padded embedding has a lower limit, because
/// several sizes may be tried and each must be computed.
constexpr double kLargestEmbedding = 1U << 27U;
constexpr double kLargestPaddedEmbedding = kLargestEmbedding / 8;

/// If an embedding fails, half of its period is raised to this many scales, and then grows by this factor. In the
/// plane, each step about doubles the cells.
constexpr double kFirstPaddingInScales = 2;
constexpr double kPaddingGrowth = 1.4;

/// An embedding is accepted if its negative eigenvalues hold at most this share of the variance.
constexpr double kMostLostVariance = 1e-9;

/// These estimate the memory for each cell of an embedding. The transform's array takes 8 bytes. The rest is for the
/// amplitudes and working space, or for the drawn field.
constexpr double kBytesPerCellToEmbed = 20;
constexpr double kBytesPerCellToDraw = 10;

/// Beyond this argument the Bessel function is close to underflow, and the covariance is taken as 0.
constexpr double kLargestMaternArgument = 600;

std::mutex planner;  // FFTW's planner is not thread-safe.

/// Returns the least even number from `size` up that has no prime factor above 5. FFTW is fast at such sizes.
std::size_t fast_size(double size) {
  for (auto candidate = 2 * static_cast<std::size_t>(std::ceil(size / 2));; candidate += 2) {
    std::size_t rest = candidate;
    for (const std::size_t prime : {2, 3, 5}) {
      while (rest % prime == 0) rest /= prime;
    }
    if (rest == 1) return candidate;
  }
}

Grid field_grid(const Box& box, double scale, std::size_t cells) {
  auto count = static_cast<double>(cells);
  if (cells == 0) {
    const double scales = box.longer_side() / scale;
    count =
        box.depth() > 0
            ? std::clamp(std::ceil(kCellsPerScaleInBox * scales - kCellCountMargin), kFewestCellsInBox, kMostCellsInBox)
            : std::clamp(std::ceil(kCellsPerScale * scales - kCellCountMargin), kFewestCellsInPlane, kMostCellsInPlane);
    if (count * scale < kLeastCellsPerScale * box.longer_side()) {
      fail("the scale {} is under three cells of the finest default grid. Raise it, or set grid (at most {} cells)",
           scale, GaussianField::kMostCellsPerSide);
    }
  }
  const auto along = [&](double side) {
    return static_cast<std::size_t>(std::max(1.0, std::ceil(count * side / box.longer_side() - kCellCountMargin)));
  };
  return {.box = box, .columns = along(box.width()), .rows = along(box.height()), .layers = along(box.depth())};
}

}  // namespace

/// A real Fourier transform in place. Each row is padded to `columns + 2` values, to hold its complex result.
class GaussianField::Transform {
 public:
  Transform(std::size_t columns, std::size_t rows, std::size_t layers)
      : columns_(columns), rows_(rows), layers_(layers) {
    const Buffer<double> values = buffer();
    const std::scoped_lock lock(planner);
    const std::array sizes{static_cast<int>(layers), static_cast<int>(rows), static_cast<int>(columns)};
    const int rank = layers > 1 ? 3 : 2;
    // FFTW_ESTIMATE is used because a measured plan would differ from run to run, and so would its rounding.
    plan_ = fftw_plan_dft_r2c(rank, sizes.data() + 3 - rank, values.data(),
                              reinterpret_cast<fftw_complex*>(values.data()), FFTW_ESTIMATE);
  }
  ~Transform() {
    const std::scoped_lock lock(planner);
    fftw_destroy_plan(plan_);
  }
  Transform(const Transform&) = delete;
  Transform& operator=(const Transform&) = delete;

  [[nodiscard]] std::size_t columns() const { return columns_; }
  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t lines() const { return rows_ * layers_; }
  [[nodiscard]] Buffer<double> buffer() const { return Buffer<double>(lines() * (columns_ + 2)); }
  [[nodiscard]] double* row(const Buffer<double>& values, std::size_t index) const {
    return values.data() + index * (columns_ + 2);
  }
  void apply(const Buffer<double>& values) const {
    fftw_execute_dft_r2c(plan_, values.data(), reinterpret_cast<fftw_complex*>(values.data()));
  }

 private:
  std::size_t columns_;
  std::size_t rows_;
  std::size_t layers_;
  fftw_plan plan_;
};

double Covariance::operator()(double distance) const {
  const double t = distance / scale;
  if (model == CovarianceModel::kExponential) return variance * std::exp(-t);
  if (model == CovarianceModel::kGaussian) return variance * std::exp(-t * t);
  const double z = std::sqrt(2 * smoothness) * t;
  if (z == 0 || z > kLargestMaternArgument) return z == 0 ? variance : 0;
  // libc++ has no std::cyl_bessel_k. Boost is told to compute in double precision and not to throw, as that one does.
  namespace policies = boost::math::policies;
  const policies::policy<policies::promote_double<false>, policies::overflow_error<policies::ignore_error>> plain;
  return variance * 2 * std::pow(z / 2, smoothness) / std::tgamma(smoothness) *
         boost::math::cyl_bessel_k(smoothness, z, plain);
}

GaussianField::GaussianField(const Box& box, const Covariance& covariance, std::size_t cells)
    : grid_(field_grid(box, covariance.scale, cells)), covariance_(covariance) {
  for (double padding = 0;; padding = std::max(kPaddingGrowth * padding, kFirstPaddingInScales * covariance.scale)) {
    const double columns = 2 * std::max(static_cast<double>(grid_.columns), padding / grid_.cell_width());
    const double rows = 2 * std::max(static_cast<double>(grid_.rows), padding / grid_.cell_height());
    const double layers =
        grid_.layers > 1 ? 2 * std::max(static_cast<double>(grid_.layers), padding / grid_.cell_depth()) : 1;
    if (columns * rows * layers > (padding > 0 ? kLargestPaddedEmbedding : kLargestEmbedding)) {
      fail(
          "the scale {} is too long for this window and grid, so the field cannot be drawn exactly (its circulant "
          "embedding keeps negative eigenvalues). "
          "Lower the scale, or set a coarser grid",
          rounded(covariance.scale));
    }
    require_memory(kBytesPerCellToEmbed * columns * rows * layers, "Set a coarser grid");
    if (embed(covariance, fast_size(columns), fast_size(rows), layers > 1 ? fast_size(layers) : 1)) return;
  }
}

bool GaussianField::embed(const Covariance& covariance, std::size_t columns, std::size_t rows, std::size_t layers) {
  transform_ = std::make_shared<Transform>(columns, rows, layers);
  const Buffer<double> values = transform_->buffer();
  for (std::size_t line = 0; line < transform_->lines(); ++line) {
    const std::size_t j = std::min(line % rows, rows - line % rows);
    const std::size_t k = std::min(line / rows, layers - line / rows);
    double* row = transform_->row(values, line);
    // The wrapped covariance is symmetric, so a row that mirrors an earlier row is copied.
    if (k * rows + j < line) {
      std::copy_n(transform_->row(values, k * rows + j), columns, row);
      continue;
    }
    for (std::size_t i = 0; i <= columns / 2; ++i) {
      const Point lag{static_cast<double>(i) * grid_.cell_width(), static_cast<double>(j) * grid_.cell_height(),
                      static_cast<double>(k) * grid_.cell_depth()};
      row[i] = row[columns - i] = covariance(length(lag));
    }
  }
  transform_->apply(values);
  amplitudes_.resize(transform_->lines() * (columns / 2 + 1));
  double lost_variance = 0;
  for (std::size_t k = 0; k < amplitudes_.size(); ++k) {
    const double share = values[2 * k] / static_cast<double>(columns * transform_->lines());
    amplitudes_[k] = std::sqrt(std::max(share, 0.0));
    lost_variance -= 2 * std::min(share, 0.0);
  }
  return lost_variance <= kMostLostVariance * covariance.variance;
}

Covariate GaussianField::surface(const RandomStream& stream) const {
  return grid_covariate("", grid_, std::make_shared<const std::vector<double>>(draw(stream)));
}

// The spectrum is even, so the Hartley transform of real noise times the amplitudes has the wanted covariance. That
// transform is taken here as the real plus the imaginary part of the Fourier transform.
std::vector<double> GaussianField::draw(RandomStream stream) const {
  const std::size_t columns = transform_->columns();
  require_memory(kBytesPerCellToDraw * static_cast<double>(columns * transform_->lines()), "Set a coarser grid");
  const Buffer<double> values = transform_->buffer();
  for (std::size_t j = 0; j < transform_->lines(); ++j) {
    double* row = transform_->row(values, j);
    const double* amplitudes = amplitudes_.data() + j * (columns / 2 + 1);
    stream.fill_normal({row, columns});
    for (std::size_t i = 0; i < columns; ++i) row[i] *= amplitudes[std::min(i, columns - i)];
  }
  transform_->apply(values);
  std::vector<double> field;
  field.reserve(grid_.size());
  for (std::size_t j = 0; j < grid_.rows * grid_.layers; ++j) {
    const double* row = transform_->row(values, j / grid_.rows * transform_->rows() + j % grid_.rows);
    for (std::size_t i = 0; i < grid_.columns; ++i) field.push_back(row[2 * i] + row[2 * i + 1]);
  }
  return field;
}

}  // namespace marklab
