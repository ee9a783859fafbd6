#pragma once

#include <optional>
#include <vector>

#include "core/base/error.hpp"
#include "core/geometry/point.hpp"

namespace marklab {

/// An outer ring, then its holes. Rings may run either way, and may or may not repeat their first vertex.
using Polygon = std::vector<Ring>;

inline constexpr std::size_t kMostVertices = 1'000'000;

/// The union's rings: outer ones anticlockwise, holes clockwise. A ring that crosses itself or another of its
/// polygon is an error that gives the place.
std::vector<Ring> tidy_union(const std::vector<Polygon>& polygons);

/// A polygon's ring crosses itself or another, or the polygon is invalid in some other way that `repaired` mends.
struct InvalidPolygon : InputError {
  using InputError::InputError;
};

/// All that an invalid polygon's outer ring winds about, less its holes. Nothing for a valid one.
std::optional<std::vector<Polygon>> repaired(const Polygon& polygon);

/// Sorts loose rings into polygons: one that lies within an odd number of others is a hole.
std::vector<Polygon> nest_rings(const std::vector<Ring>& rings);

/// Anticlockwise; fewer than three vertices if the points lie on a line.
Ring convex_hull(std::vector<Point> points);
double convex_diameter(const Ring& hull);

}  // namespace marklab
