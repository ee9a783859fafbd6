#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/space/plane/window.hpp"

namespace marklab {

/// The share inside a window of circles about given centres, exact up to rounding, for Ripley's correction.
/// A circle must have a radius of at most `reach`, and pass through a point of the window.
class CircleShare {
 public:
  CircleShare(Window window, std::span<const Point> centres, double reach);

  [[nodiscard]] double share(std::uint32_t centre, double radius) const;

 private:
  /// For one centre, the edges that circles can cross, by band of radius.
  struct Bands {
    double clear_radius = kInfinity;
    std::vector<std::uint32_t> starts;
    std::vector<std::uint32_t> edges;
  };
  struct Edge {
    Point from;
    Point to;
  };

  [[nodiscard]] Bands index(Point centre, double reach, const std::vector<Box>& chunks) const;
  [[nodiscard]] std::size_t band_of(double radius) const;
  [[nodiscard]] double polygon_share(std::uint32_t centre, double radius) const;

  Window window_;
  std::span<const Point> centres_;
  std::vector<Edge> edges_;
  std::vector<Bands> bands_;
  std::size_t band_count_ = 1;
  double bands_per_unit_ = 0;
};

}  // namespace marklab
