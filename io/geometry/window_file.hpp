#pragma once

// Makes the outlines of windows: from a file, for a disc, or around the points.

#include "core/space/plane/window.hpp"
#include "io/checks/reading_doubt.hpp"
#include "io/formats/layer.hpp"

namespace marklab {

/// Returns the layer that has polygons, or the rings of a table of vertices. Throws InputError if the file has neither.
Layer read_outlines(const File& file, const std::string& encoding = "");

struct WindowPolygons {
  std::vector<Polygon> polygons;
  ReadingDoubts doubts;
};

/// Collects the features' polygons, and sorts their loose rings into outlines and holes. With `repair`, rings that
/// cross themselves are mended, and a doubt says how much the area changed.
WindowPolygons polygons_of(const std::vector<Feature>& features, bool repair);

/// Returns a regular polygon that encloses the disc. Its area is larger by 3 parts in a million.
Ring disc_outline(Point centre, double radius);

/// Returns the points' convex hull or their bounding box. Throws Untestable if that has no area.
Window window_around(const std::vector<Point>& points, bool hull);

}  // namespace marklab
