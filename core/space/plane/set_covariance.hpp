#pragma once

#include <vector>

#include "core/space/plane/window.hpp"

namespace marklab {

/// The share of a window that it has in common with a shifted copy of itself, for shifts up to `reach`.
/// Exact for a rectangle; for a polygon, read from a table over direction and distance.
class SetCovariance {
 public:
  SetCovariance(const Window& window, double reach);

  [[nodiscard]] double share(Point shift, double distance) const {
    if (!table_.empty()) return look_up(shift, distance);
    return (1 - std::abs(shift.x) * per_width_) * (1 - std::abs(shift.y) * per_height_);
  }

 private:
  [[nodiscard]] double look_up(Point shift, double distance) const;

  double per_width_;
  double per_height_;
  double step_;
  std::vector<std::vector<float>> table_;  ///< By direction, with the first one again at the end.
};

}  // namespace marklab
