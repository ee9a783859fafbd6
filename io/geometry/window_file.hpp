#pragma once

#include "core/space/plane/window.hpp"
#include "io/checks/reading_doubt.hpp"
#include "io/formats/layer.hpp"

namespace marklab {

/// The layer that has polygons, or the rings of a table of vertices.
Layer read_outlines(const File& file);

struct WindowPolygons {
  std::vector<Polygon> polygons;
  ReadingDoubts doubts;
};

/// With `repair`, rings that cross themselves are mended, and a doubt says how much area that changed.
WindowPolygons polygons_of(const std::vector<Feature>& features, bool repair);

/// A regular polygon that holds the disc, with an area larger by 3e-6.
Ring disc_outline(Point centre, double radius);

/// The window "bbox" or "hull" of these points.
Window window_around(const std::vector<Point>& points, bool hull);

}  // namespace marklab
