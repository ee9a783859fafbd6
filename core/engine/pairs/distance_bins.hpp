#pragma once

// Divides the distances into bins, on each of which the smoothing kernel is a polynomial or very nearly so. A pair then
// adds to a few coefficients of its bin, and the kernel is never evaluated for a pair. No term of a basis is negative,
// so the weights cannot cancel in single precision.

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/choices.hpp"

namespace marklab {

/// Bins of distance, with a basis of polynomials on each. Equal bins have B-splines, and neighbouring bins then share
/// all of their splines but one. Bins that are cut at a kernel's edges have Bernstein polynomials, and share none.
class DistanceBins {
 public:
  struct Place {
    std::uint32_t bin;
    double fraction;  ///< How far through the bin the distance lies, from 0 to 1.
  };

  /// Returns bins of equal width that cover 0 to `longest`, for the Gaussian kernel. `order` is 3 for quadratic splines
  /// and 4 for cubic splines.
  static DistanceBins equal(double width, double longest, std::size_t order);

  /// Returns bins for a box, Epanechnikov or cumulative kernel. A bin ends wherever the kernel about one of the
  /// distances `r` ends, so the kernel is exactly a polynomial on each bin. `r` must be in rising order.
  static DistanceBins cut_at_edges(std::span<const double> r, Smoothing smoothing, double bandwidth);

  [[nodiscard]] std::size_t size() const { return edges_.size() - 1; }
  /// The number of basis terms on a bin, which is the polynomials' degree plus one. It is 1, 3 or 4.
  [[nodiscard]] std::size_t order() const { return order_; }
  [[nodiscard]] bool has_splines() const { return first_bin_.empty(); }
  /// The number of basis terms that a bin does not share with the bin before it.
  [[nodiscard]] std::size_t stride() const { return has_splines() ? 1 : order_; }
  [[nodiscard]] double left(std::size_t bin) const { return edges_[bin]; }
  [[nodiscard]] double right(std::size_t bin) const { return edges_[bin + 1]; }

  /// Returns the bin of a distance. The distance must lie within the bins, which is not checked.
  [[nodiscard]] Place locate(double distance) const {
    const double position = distance * cells_per_unit_;
    const auto cell = static_cast<std::uint32_t>(position);
    if (has_splines()) return {cell, position - cell};
    std::uint32_t bin = first_bin_[cell];
    while (distance > edges_[bin + 1]) ++bin;
    return {bin, (distance - edges_[bin]) / (edges_[bin + 1] - edges_[bin])};
  }

  /// Returns the terms of the basis at the fraction `u` of a bin. They sum to 1. `Order` must equal order().
  template <std::size_t Order>
  [[nodiscard]] std::array<double, Order> basis(double u) const {
    [[maybe_unused]] const double v = 1 - u;
    if constexpr (Order == 1) {
      return {1};
    } else if constexpr (Order == 3) {
      if (has_splines()) return {v * v / 2, 0.5 + u * v, u * u / 2};
      return {v * v, 2 * u * v, u * u};
    } else {
      constexpr double kSixth = 1.0 / 6;
      return {kSixth * v * v * v, 4 * kSixth - u * u * (1 - u / 2), 4 * kSixth - v * v * (1 - v / 2),
              kSixth * u * u * u};
    }
  }

 private:
  std::size_t order_ = 4;
  std::vector<double> edges_;
  double cells_per_unit_ = 0;
  /// To find a bin quickly, the distances are divided into equal cells, and this gives the first bin to try for each
  /// cell. It is empty for equal bins, where the cells are the bins.
  std::vector<std::uint32_t> first_bin_;
};

/// Returns half the width of the box or Epanechnikov kernel whose standard deviation is `bandwidth`.
double half_width(Smoothing smoothing, double bandwidth);

/// Returns the value at `offset` of the kernel whose standard deviation is 1. For a box or Epanechnikov kernel, the
/// offset must be within the half width.
double smoothing_density(Smoothing smoothing, double offset);

}  // namespace marklab
