#pragma once

#include <memory>
#include <vector>

#include "core/geometry/point.hpp"
#include "core/space/plane/outline.hpp"
#include "core/space/plane/polygon.hpp"

namespace marklab {

/// The region in which points were looked for. Cheap to copy.
class Window {
 public:
  explicit Window(const Box& rectangle);
  explicit Window(const std::vector<Polygon>& polygons);

  [[nodiscard]] const Box& box() const { return box_; }
  [[nodiscard]] double area() const { return area_; }
  [[nodiscard]] double diameter() const { return diameter_; }
  [[nodiscard]] const Outline& outline() const { return *outline_; }

  /// True also of a rectangle that was given as a polygon.
  [[nodiscard]] bool is_rectangle() const { return is_rectangle_; }

  /// The boundary counts as inside, up to rounding.
  [[nodiscard]] bool contains(Point point) const;

  /// The area that the window shares with an anticlockwise convex ring.
  [[nodiscard]] double area_within(const Ring& convex) const;

  /// The share inside the window of a Gaussian kernel about a point of the window.
  [[nodiscard]] double kernel_mass(Point centre, double bandwidth) const;

 private:
  void measure(std::vector<Ring> rings);

  std::shared_ptr<const Outline> outline_;
  Box box_;
  double area_ = 0;
  double diameter_ = 0;
  double slack_ = 0;
  bool is_rectangle_ = false;
};

}  // namespace marklab
