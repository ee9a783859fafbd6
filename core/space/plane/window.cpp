#include "core/space/plane/window.hpp"

#include <numbers>

#include "core/base/error.hpp"
#include "core/space/quadrature.hpp"
#include "core/space/tolerances.hpp"

namespace marklab {
namespace {

/// An edge is integrated in pieces this short. The integrand changes over about one standard deviation, so longer
/// pieces would lose accuracy.
constexpr double kPiecesPerStandardDeviation = 2;

/// Nearer to the origin, the integrand is replaced by its limit of 1/2, because its formula tends to 0 / 0.
constexpr double kLeastSquaredRadius = 1e-6;

/// A polygon is a rectangle if it fills its bounding box to within this share, which allows for rounding only.
constexpr double kRectangleAreaMargin = 1e-12;

double angle_between(Point a, Point b) { return std::atan2(cross(a, b), dot(a, b)); }

/// Returns 2 pi times the standard normal mass of the triangle (0, a, b), with the sign of its orientation. In polar
/// form, that is the integral of (1 - exp(-p^2 / 2)) / p^2 along the edge, times the edge's signed distance from the
/// origin. The integrand is smooth. Far from the origin, the result is just the angle that the edge spans.
double triangle_mass(Point a, Point b) {
  const double span = length(b - a);
  if (span == 0) return 0;
  const Point along = 1 / span * (b - a);
  const double from = std::max(0.0, -dot(a, along) - kGaussianMassReach);
  const double to = std::min(span, -dot(a, along) + kGaussianMassReach);
  const double offset = cross(a, along);
  if (from >= to || std::abs(offset) >= kGaussianMassReach) return angle_between(a, b);

  const int pieces = static_cast<int>(std::ceil(kPiecesPerStandardDeviation * (to - from)));
  const double step = (to - from) / pieces;
  const auto integrand = [&](double position) {
    const double squared = squared_length(a + position * along);
    return squared > kLeastSquaredRadius ? (1 - std::exp(-squared / 2)) / squared : 0.5;
  };
  double integral = 0;
  for (int piece = 0; piece < pieces; ++piece) {
    for (const auto& [node, weight] : kThreePointRule) integral += weight * integrand(from + (piece + node) * step);
  }
  return offset * step * integral + (from > 0 ? angle_between(a, a + from * along) : 0) +
         (to < span ? angle_between(a + to * along, b) : 0);
}

}  // namespace

Window::Window(const Box& rectangle) {
  if (!(rectangle.width() > 0 && rectangle.height() > 0)) {
    fail("the window {},{},{},{} is empty. Give it as X0,X1,Y0,Y1, with X0 < X1 and Y0 < Y1", rectangle.x0,
         rectangle.x1, rectangle.y0, rectangle.y1);
  }
  measure({rectangle.corners()});
}

Window::Window(const std::vector<Polygon>& polygons) { measure(tidy_union(polygons)); }

void Window::measure(std::vector<Ring> rings) {
  std::vector<Point> vertices;
  for (const Ring& ring : rings) {
    area_ += signed_area(ring);
    vertices.insert(vertices.end(), ring.begin(), ring.end());
  }
  box_ = Box::of(vertices);
  if (!(area_ > kLeastSpaceSize && box_.longer_side() < kLongestSpaceSide))
    fail("the window's size is out of range. Use other units");
  is_rectangle_ = area_ >= box_.area() * (1 - kRectangleAreaMargin);
  if (is_rectangle_) area_ = box_.area();
  diameter_ = is_rectangle_ ? std::hypot(box_.width(), box_.height()) : convex_diameter(convex_hull(vertices));
  slack_ = rounding_slack(box_.longer_side(), box_.centre());
  outline_ = std::make_shared<Outline>(std::move(rings));
}

std::optional<Point> Window::admit(Point point) const {
  if (!box_.grown(slack_).contains(point)) return std::nullopt;
  if (is_rectangle_) return point;
  bool inside = false;
  bool on_boundary = false;
  outline_->near(Box::around(point, slack_), [&](const Ring& ring) {
    for_each_edge(ring, [&](Point from, Point to) {
      const Point a = from - point;
      const Point b = to - point;
      on_boundary = on_boundary || squared_distance_to_segment(a, b) <= square(slack_);
      // The point is inside if a horizontal ray from it crosses the boundary an odd number of times.
      if ((a.y > 0) != (b.y > 0) && (cross(a, b) > 0) == (b.y > 0)) inside = !inside;
    });
  });
  return inside || on_boundary ? std::optional(point) : std::nullopt;
}

double Window::area_within(const Ring& convex) const {
  double area = 0;
  outline_->near(Box::of(convex), [&](Ring ring) {
    for_each_edge(convex, [&](Point a, Point b) {
      // A very short edge is skipped, because its direction is only rounding noise.
      if (squared_length(b - a) > square(slack_)) ring = clip(ring, a, {b.y - a.y, a.x - b.x});
    });
    area += signed_area(ring);
  });
  return area;
}

double Window::kernel_mass(Point centre, double bandwidth) const {
  if (is_rectangle_) {
    const double unit = bandwidth * std::numbers::sqrt2;
    return (std::erf((box_.x1 - centre.x) / unit) + std::erf((centre.x - box_.x0) / unit)) *
           (std::erf((box_.y1 - centre.y) / unit) + std::erf((centre.y - box_.y0) / unit)) / 4;
  }
  double mass = 0;
  outline_->near(Box::around(centre, kGaussianMassReach * bandwidth), [&](const Ring& ring) {
    for_each_edge(ring, [&](Point a, Point b) {
      mass += triangle_mass(1 / bandwidth * (a - centre), 1 / bandwidth * (b - centre));
    });
  });
  return mass / (2 * std::numbers::pi);
}

}  // namespace marklab
