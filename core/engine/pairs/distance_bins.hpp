#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/settings.hpp"

namespace marklab {

/// Bins of distance, on each of which the smoothing kernel is a polynomial, or as near one as is needed.
/// A basis has no negative terms, so single precision cannot cancel. It is Bernstein's, or else of B-splines, of which
/// neighbouring bins share all but one.
class DistanceBins {
 public:
  struct Place {
    std::uint32_t bin;
    double fraction;
  };

  /// Equal bins, with splines of order 3 or 4 for the Gaussian.
  static DistanceBins equal(double width, double longest, std::size_t order);

  /// Bins cut where a box, Epanechnikov or cumulative kernel about any of `r` ends.
  static DistanceBins cut_at_edges(std::span<const double> r, Smoothing smoothing, double bandwidth);

  [[nodiscard]] std::size_t size() const { return edges_.size() - 1; }
  [[nodiscard]] std::size_t order() const { return order_; }  ///< The coefficients of a polynomial: 1, 3 or 4.
  [[nodiscard]] bool has_splines() const { return first_bin_.empty(); }
  /// The terms of the basis that each further bin adds.
  [[nodiscard]] std::size_t stride() const { return has_splines() ? 1 : order_; }
  [[nodiscard]] double left(std::size_t bin) const { return edges_[bin]; }
  [[nodiscard]] double right(std::size_t bin) const { return edges_[bin + 1]; }

  [[nodiscard]] Place locate(double distance) const {
    const double position = distance * cells_per_unit_;
    const auto cell = static_cast<std::uint32_t>(position);
    if (has_splines()) return {cell, position - cell};
    std::uint32_t bin = first_bin_[cell];
    while (distance > edges_[bin + 1]) ++bin;
    return {bin, (distance - edges_[bin]) / (edges_[bin + 1] - edges_[bin])};
  }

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
  std::vector<std::uint32_t> first_bin_;  ///< Where to start looking, for each cell; empty if the cells are the bins.
};

/// Half the width of a box or Epanechnikov kernel with this standard deviation.
double half_width(Smoothing smoothing, double bandwidth);

/// The kernel of standard deviation 1, at an offset within its reach.
double smoothing_density(Smoothing smoothing, double offset);

}  // namespace marklab
