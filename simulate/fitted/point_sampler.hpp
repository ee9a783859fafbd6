#pragma once

// A null model for the points draws as many points as were observed. These are the parts that such models share.

#include <functional>
#include <memory>
#include <vector>

#include "core/intensity/surface.hpp"

namespace marklab {

/// Draws a pattern from the stream alone. Several threads may call it at once. It throws Untestable if this stream
/// gives no pattern, and the caller may then try another.
using DrawPoints = std::function<std::vector<Point>(RandomStream)>;

/// Places `count` points independently, in proportion to the surface, or uniformly if that is null. The space must
/// outlive the result.
DrawPoints independent_points(const Space& space, std::shared_ptr<const Surface> surface, std::size_t count);

/// Thins the points that a stationary process proposes, to the space and in proportion to a surface.
class SurfaceThinner {
 public:
  /// The surface may be null. The proposals are spread over a region of `proposed_size`. The space must outlive this
  /// object.
  SurfaceThinner(const Space& space, std::shared_ptr<const Surface> surface, double proposed_size);

  /// Calls `propose` until `count` points have been kept. Throws Untestable if far fewer are kept than usual. A
  /// realisation with so little intensity would hardly ever have given that many points.
  [[nodiscard]] std::vector<Point> keep(std::size_t count, RandomStream& stream,
                                        const std::function<Point()>& propose) const;

 private:
  const Space& space_;
  std::shared_ptr<const Surface> surface_;
  double peak_ = 1;
  double usual_share_;  ///< On average, this share of the proposals is kept.
};

/// Returns a uniform point of the box. Its z is the box's own if the box has no depth.
Point uniform_in(const Box& box, RandomStream& stream);

/// Returns an index with a chance in proportion to its step in the running totals.
std::size_t pick_by_totals(std::span<const double> totals, RandomStream& stream);

}  // namespace marklab
