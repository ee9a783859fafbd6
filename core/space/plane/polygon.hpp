#pragma once

// These functions check, repair and unite the polygons that a user gives as a window, and find convex hulls. The GEOS
// library does the checking, repairing and uniting, and stays hidden behind this header.

#include <optional>
#include <vector>

#include "core/base/error.hpp"
#include "core/geometry/point.hpp"

namespace marklab {

/// An outer ring, followed by its holes. Rings may run either way, and may or may not repeat their first vertex.
using Polygon = std::vector<Ring>;

/// This limit on a window's vertices bounds the time and memory that its union and its tables take.
inline constexpr std::size_t kMostVertices = 1'000'000;

/// Returns the rings of the polygons' union, with outer rings anticlockwise and holes clockwise. Throws InvalidPolygon,
/// with the place of the fault, if a polygon is invalid. Throws InputError if there is no polygon, if a ring has too
/// few vertices, or if the vertices are too many or too far out.
std::vector<Ring> tidy_union(const std::vector<Polygon>& polygons);

/// A ring crosses itself or another ring of its polygon, or the polygon has some other fault that `repaired` can mend.
struct InvalidPolygon : InputError {
  using InputError::InputError;
};

/// Returns the area that an invalid polygon's outer ring winds about, less its holes, as valid polygons. Returns
/// nothing if the polygon is valid already. Throws InputError if no area is left.
std::optional<std::vector<Polygon>> repaired(const Polygon& polygon);

/// Sorts loose rings into polygons. A ring that lies within an odd number of others is a hole. Throws InvalidPolygon if
/// a ring crosses itself, and InputError if the rings are too many.
std::vector<Polygon> nest_rings(const std::vector<Ring>& rings);

/// Returns the hull in anticlockwise order. It has fewer than three vertices if the points lie on a line.
Ring convex_hull(std::vector<Point> points);

/// Returns the longest distance between two vertices of a ring that `convex_hull` has made.
double convex_diameter(const Ring& hull);

}  // namespace marklab
