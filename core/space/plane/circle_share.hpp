#pragma once

// CircleShare gives the share of a circle's circumference that lies inside a window, for Ripley's edge correction. The
// share is exact up to rounding. For a polygon, the edges near each centre are sorted into bands of distance
// beforehand, so that a circle is tested against few edges.

#include <cstdint>
#include <span>
#include <vector>

#include "core/space/plane/window.hpp"

namespace marklab {

class CircleShare {
 public:
  /// The centres are not copied, and must outlive this object.
  CircleShare(Window window, std::span<const Point> centres, double reach);

  /// `centre` is an index into the centres. The radius must be at most `reach`, and the circle must pass through a
  /// point of the window.
  [[nodiscard]] double share(std::uint32_t centre, double radius) const;

 private:
  /// The edges that circles about one centre can cross, for each band of radii.
  struct Bands {
    double clear_radius = kInfinity;    ///< A smaller circle crosses no edge.
    std::vector<std::uint32_t> starts;  ///< Each band's entries in `edges` start here.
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
