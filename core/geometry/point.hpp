#pragma once

// These are the basic shapes: points, boxes, rings and grids. The same types serve two and three dimensions, and in the
// plane z is 0. Rings, `cross`, `Box::area`, `Box::meets` and `Box::corners` use x and y only.

#include <algorithm>
#include <cmath>
#include <compare>
#include <span>
#include <vector>

#include "core/base/moments.hpp"

namespace marklab {

struct Point {
  double x = 0;
  double y = 0;
  double z = 0;  ///< This is 0 in the plane.
  auto operator<=>(const Point&) const = default;
  double operator[](std::size_t axis) const { return axis == 0 ? x : (axis == 1 ? y : z); }
};

inline Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
inline Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
inline Point operator*(double factor, Point a) { return {factor * a.x, factor * a.y, factor * a.z}; }
inline double dot(Point a, Point b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }
inline double squared_length(Point a) { return dot(a, a); }
inline double length(Point a) { return std::sqrt(dot(a, a)); }

/// Returns the squared distance from the origin to the segment between a and b.
inline double squared_distance_to_segment(Point a, Point b) {
  const Point along = b - a;
  const double span = squared_length(along);
  return squared_length(span > 0 ? a + std::clamp(-dot(a, along) / span, 0.0, 1.0) * along : a);
}

/// An axis-aligned box, which has no depth in the plane. A default box is empty until it has been extended.
struct Box {
  double x0 = kInfinity;
  double x1 = -kInfinity;
  double y0 = kInfinity;
  double y1 = -kInfinity;
  double z0 = 0;
  double z1 = 0;

  static Box around(Point centre, double reach) {
    return {centre.x - reach, centre.x + reach, centre.y - reach, centre.y + reach, centre.z - reach, centre.z + reach};
  }
  static Box of(std::span<const Point> points) {
    Box box;
    for (const Point point : points) box.extend(point);
    return box;
  }

  void extend(Point p) {
    if (x0 > x1) z0 = z1 = p.z;
    *this = {std::min(x0, p.x), std::max(x1, p.x), std::min(y0, p.y),
             std::max(y1, p.y), std::min(z0, p.z), std::max(z1, p.z)};
  }
  [[nodiscard]] Point low() const { return {x0, y0, z0}; }
  [[nodiscard]] Point sides() const { return {width(), height(), depth()}; }
  [[nodiscard]] double depth() const { return z1 - z0; }
  [[nodiscard]] double width() const { return x1 - x0; }
  [[nodiscard]] double height() const { return y1 - y0; }
  [[nodiscard]] double area() const { return width() * height(); }
  [[nodiscard]] double longer_side() const { return std::max({width(), height(), depth()}); }
  [[nodiscard]] Point centre() const { return {(x0 + x1) / 2, (y0 + y1) / 2, (z0 + z1) / 2}; }
  [[nodiscard]] Box grown(double margin) const {
    return {x0 - margin, x1 + margin, y0 - margin, y1 + margin, z0 - margin, z1 + margin};
  }
  [[nodiscard]] bool contains(Point p) const {
    return p.x >= x0 && p.x <= x1 && p.y >= y0 && p.y <= y1 && p.z >= z0 && p.z <= z1;
  }
  [[nodiscard]] bool meets(const Box& b) const { return b.x0 <= x1 && b.x1 >= x0 && b.y0 <= y1 && b.y1 >= y0; }

  /// Returns the squared distance between the boxes, which is 0 if they touch or overlap.
  [[nodiscard]] double squared_gap(const Box& b) const {
    return square(std::max({0.0, b.x0 - x1, x0 - b.x1})) + square(std::max({0.0, b.y0 - y1, y0 - b.y1})) +
           square(std::max({0.0, b.z0 - z1, z0 - b.z1}));
  }

  /// Returns the four corners in anticlockwise order.
  [[nodiscard]] std::vector<Point> corners() const { return {{x0, y0}, {x1, y0}, {x1, y1}, {x0, y1}}; }
};

/// A closed chain of vertices. The first vertex is not repeated at the end.
using Ring = std::vector<Point>;

/// Calls `visit(from, to)` for each edge, including the edge that closes the ring.
template <class Visit>
void for_each_edge(std::span<const Point> ring, const Visit& visit) {
  for (std::size_t k = 0; k < ring.size(); ++k) visit(ring[k], ring[k + 1 < ring.size() ? k + 1 : 0]);
}

/// The area is positive if the ring runs anticlockwise.
inline double signed_area(std::span<const Point> ring) {
  double twice = 0;
  for_each_edge(ring, [&](Point a, Point b) { twice += cross(a - ring[0], b - ring[0]); });
  return twice / 2;
}

/// Cuts a ring down to the half-plane of the points p with (p - through) . outward <= 0.
inline Ring clip(std::span<const Point> ring, Point through, Point outward) {
  Ring kept;
  kept.reserve(ring.size() + 2);
  for_each_edge(ring, [&](Point a, Point b) {
    const double beyond_a = dot(a - through, outward);
    const double beyond_b = dot(b - through, outward);
    if (beyond_a <= 0) kept.push_back(a);
    if ((beyond_a <= 0) != (beyond_b <= 0)) kept.push_back(a + beyond_a / (beyond_a - beyond_b) * (b - a));
  });
  return kept;
}

/// A division of a box into equal cells, which are numbered row by row from the bottom left, and then layer by layer.
struct Grid {
  Box box;
  std::size_t columns = 1;
  std::size_t rows = 1;
  std::size_t layers = 1;

  [[nodiscard]] std::size_t size() const { return columns * rows * layers; }
  [[nodiscard]] double cell_width() const { return box.width() / static_cast<double>(columns); }
  [[nodiscard]] double cell_height() const { return box.height() / static_cast<double>(rows); }
  [[nodiscard]] double cell_depth() const { return box.depth() / static_cast<double>(layers); }
  [[nodiscard]] Box cell(std::size_t index) const {
    const std::size_t row = index / columns % rows;
    const std::size_t layer = index / columns / rows;
    const double z = box.z0 + static_cast<double>(layer) * cell_depth();
    const double x = box.x0 + static_cast<double>(index % columns) * cell_width();
    const double y = box.y0 + static_cast<double>(row) * cell_height();
    return {x, std::min(x + cell_width(), box.x1), y, std::min(y + cell_height(), box.y1),
            z, std::min(z + cell_depth(), box.z1)};
  }
  [[nodiscard]] std::vector<Point> centres() const {
    std::vector<Point> found(size());
    for (std::size_t k = 0; k < found.size(); ++k) found[k] = cell(k).centre();
    return found;
  }

  /// Returns the cell that holds the point. A point outside the box gets the nearest cell.
  [[nodiscard]] std::size_t index_of(Point p) const {
    const auto step = [](double offset, std::size_t count) {
      return static_cast<std::size_t>(std::clamp(offset, 0.0, static_cast<double>(count - 1)));
    };
    const std::size_t layer = layers > 1 ? step((p.z - box.z0) / cell_depth(), layers) : 0;
    return (layer * rows + step((p.y - box.y0) / cell_height(), rows)) * columns +
           step((p.x - box.x0) / cell_width(), columns);
  }
};

}  // namespace marklab
