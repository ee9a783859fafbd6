#pragma once

// Vecchia's (1988) approximation makes a Gaussian field cheap to fit and to draw. It takes the points one step at a
// time, and lets the value at each depend only on the nearest earlier points. Conditioning holds that order and those
// neighbours. The order is a fixed shuffle, which does not depend on the test's seed.

#include <cstdint>
#include <span>
#include <vector>

#include "core/geometry/point.hpp"

namespace marklab {

class Conditioning {
 public:
  /// Each point depends on this many earlier points. More would follow the true covariance more closely, but the cost
  /// of a draw grows with their number, and the cost of preparing it grows as the cube.
  static constexpr std::size_t kNeighbours = 24;

  explicit Conditioning(std::span<const Point> points);

  [[nodiscard]] std::size_t size() const { return order_.size(); }

  /// Returns, for each step, the index of its point in the list that was given.
  [[nodiscard]] const std::vector<std::uint32_t>& order() const { return order_; }

  /// Returns the point of each step.
  [[nodiscard]] const std::vector<Point>& places() const { return places_; }

  /// Returns the earlier steps whose points are nearest to this step's point, the nearest first.
  [[nodiscard]] std::span<const std::uint32_t> neighbours(std::size_t step) const {
    return {neighbours_.data() + step * kNeighbours, std::min(step, kNeighbours)};
  }

 private:
  std::vector<std::uint32_t> order_;
  std::vector<Point> places_;
  std::vector<std::uint32_t> neighbours_;
};

}  // namespace marklab
