#pragma once

#include <vector>

#include "core/geometry/point.hpp"

namespace marklab {

/// An outer ring, then its holes. Rings may run either way, and may or may not repeat their first vertex.
using Polygon = std::vector<Ring>;

inline constexpr std::size_t kMostVertices = 1'000'000;

/// The union's rings: outer ones anticlockwise, holes clockwise. A ring that crosses itself or another of its
/// polygon is an error that gives the place.
std::vector<Ring> tidy_union(const std::vector<Polygon>& polygons);

/// Sorts loose rings into polygons: one that lies within an odd number of others is a hole.
std::vector<Polygon> nest_rings(const std::vector<Ring>& rings);

/// Anticlockwise; fewer than three vertices if the points lie on a line.
Ring convex_hull(std::vector<Point> points);
double convex_diameter(const Ring& hull);

}  // namespace marklab
