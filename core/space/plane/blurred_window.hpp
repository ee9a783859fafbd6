#pragma once

// BlurredWindow gives the share of a Gaussian kernel that lies in a polygon with many vertices. It tabulates that share
// for a narrow Gaussian about each node of a grid. A wider Gaussian is a mixture of the narrow ones, so its share takes
// only a short sum, however many vertices the window has. The result is right to 1e-7.

#include <vector>

#include "core/space/plane/window.hpp"

namespace marklab {

class BlurredWindow {
 public:
  /// Makes the table for bandwidths from `least` to twice that.
  BlurredWindow(const Window& window, double least);

  /// Returns roughly how many nodes the table would have, so that a caller can judge its cost first.
  static double nodes(const Window& window, double least);

  /// Returns the kernel's share inside the window. The centre must be a point of the window.
  [[nodiscard]] double kernel_mass(Point centre, double bandwidth) const;

 private:
  void add_boundary_point(Point place, double rise);

  double blur_;  ///< This is the narrow Gaussian's standard deviation.
  Point corner_;
  std::size_t columns_;
  std::size_t rows_;
  std::vector<double> masses_;
};

}  // namespace marklab
