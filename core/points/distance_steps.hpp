#pragma once

// K, G, F and J are step functions, which change wherever r reaches the distance of some pair. Each pair therefore adds
// to the first of the distances r that it is within, and the curve is the running total.

#include <span>

#include "core/engine/simd/scan_kernels.hpp"
#include "core/space/close_pairs.hpp"

namespace marklab {

/// Evenly spaced distances from 0 to r_max. A step is an index into them, and may be one beyond the last.
class DistanceSteps {
 public:
  explicit DistanceSteps(std::span<const double> r)
      : size_(r.size()), r_max_(r.back()), per_unit_(static_cast<double>(r.size() - 1) / r.back()) {}

  [[nodiscard]] std::size_t size() const { return size_; }

  [[nodiscard]] double r(std::size_t step) const { return static_cast<double>(step) / per_unit_; }

  /// Returns the longest distance that counts as within this step.
  [[nodiscard]] double reach(std::size_t step) const { return r(step) + slack(); }
  [[nodiscard]] double reach() const { return reach(size_ - 1); }

  /// The bins of this scale are the steps.
  [[nodiscard]] simd::BinScale scale() const { return {.per_unit = per_unit_, .shift = 1 - slack() * per_unit_}; }

  /// Returns the first step that a distance is within.
  [[nodiscard]] std::size_t first_within(double distance) const {
    return limited(distance * per_unit_ + scale().shift);
  }

  /// Returns the first step whose r is beyond a distance.
  [[nodiscard]] std::size_t first_beyond(double distance) const {
    return limited((distance + slack()) * per_unit_ + 1);
  }

 private:
  [[nodiscard]] double slack() const { return kDistanceSlack * r_max_; }
  [[nodiscard]] std::size_t limited(double position) const {
    return static_cast<std::size_t>(std::min(position, static_cast<double>(size_)));
  }

  std::size_t size_;
  double r_max_;
  double per_unit_;
};

}  // namespace marklab
