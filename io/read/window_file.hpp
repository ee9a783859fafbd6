#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "core/space/plane/window.hpp"
#include "io/read/text_file.hpp"

namespace marklab {

/// From GeoJSON, WKT or a table of vertices, whichever the file holds, with its coordinates times `scale`.
Window read_window(const File& file, double scale = 1);

/// The rectangle "X0,X1,Y0,Y1", if the text is a list of numbers at all.
std::optional<Box> parse_rectangle(std::string_view text, double scale = 1);

/// The window "bbox" or "hull" of these points.
Window window_around(const std::vector<Point>& points, bool hull);

std::vector<Polygon> parse_geojson(std::string_view text);
std::vector<Polygon> parse_wkt(std::string_view text);

}  // namespace marklab
