#pragma once

#include <vector>

#include "core/space/plane/window.hpp"

namespace marklab {

/// The mass that a window gives to a narrow Gaussian about each node of a grid. A wider Gaussian is a mixture of those,
/// so its mass takes a short sum, however many vertices the window has. Right to 1e-7.
class BlurredWindow {
 public:
  /// For bandwidths from `least` to twice that.
  BlurredWindow(const Window& window, double least);

  static double nodes(const Window& window, double least);

  /// About a point of the window.
  [[nodiscard]] double kernel_mass(Point centre, double bandwidth) const;

 private:
  void add_boundary_point(Point place, double rise);

  double blur_;  ///< The narrow Gaussian's standard deviation.
  Point corner_;
  std::size_t columns_;
  std::size_t rows_;
  std::vector<double> masses_;
};

}  // namespace marklab
