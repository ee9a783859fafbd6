#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/geometry/point.hpp"

namespace marklab {

/// The points in a random order, each with the nearest of those before it. After Vecchia (1988), a field's value at a
/// point is taken to depend on those alone.
class Conditioning {
 public:
  static constexpr std::size_t kNeighbours = 24;

  explicit Conditioning(std::span<const Point> points);

  [[nodiscard]] std::size_t size() const { return order_.size(); }
  /// The given index of the point at each step.
  [[nodiscard]] const std::vector<std::uint32_t>& order() const { return order_; }
  [[nodiscard]] const std::vector<Point>& places() const { return places_; }
  /// Earlier steps, the nearest first.
  [[nodiscard]] std::span<const std::uint32_t> neighbours(std::size_t step) const {
    return {neighbours_.data() + step * kNeighbours, std::min(step, kNeighbours)};
  }

 private:
  std::vector<std::uint32_t> order_;
  std::vector<Point> places_;
  std::vector<std::uint32_t> neighbours_;
};

}  // namespace marklab
