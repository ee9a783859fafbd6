#pragma once

// SetCovariance gives the share of a window that overlaps a shifted copy of the window, for the translation correction.
// The share is exact for a rectangle. For a polygon it is interpolated in a table over direction and distance, whose
// error docs/performance.md gives.

#include <vector>

#include "core/space/plane/window.hpp"

namespace marklab {

class SetCovariance {
 public:
  /// Prepares for shifts up to the length `reach`. That is costly for a polygon, so Window::set_covariance keeps the
  /// results.
  SetCovariance(const Window& window, double reach);

  /// `distance` must be the length of the shift, which the caller already knows.
  [[nodiscard]] double share(Point shift, double distance) const {
    if (!table_.empty()) return look_up(shift, distance);
    return (1 - std::abs(shift.x) * per_width_) * (1 - std::abs(shift.y) * per_height_);
  }

 private:
  [[nodiscard]] double look_up(Point shift, double distance) const;

  double per_width_;
  double per_height_;
  double step_;
  /// One row for each direction, with the first row repeated at the end. The table is empty for a rectangle.
  std::vector<std::vector<float>> table_;
};

}  // namespace marklab
