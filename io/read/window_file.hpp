#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "core/space/plane/window.hpp"
#include "io/read/text_file.hpp"

namespace marklab {

/// From GeoJSON, WKT or a table of vertices, whichever the file holds, with its coordinates times `scale`.
Window read_window(const File& file, double scale = 1);

/// The window "bbox" or "hull" of these points.
Window window_around(const std::vector<Point>& points, bool hull);

}  // namespace marklab
