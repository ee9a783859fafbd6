#pragma once

#include <string>
#include <vector>

#include "core/space/network/network.hpp"
#include "io/read/text_file.hpp"

namespace marklab {

/// From GeoJSON, WKT or a table of segments, whichever the file holds.
std::vector<Segment> read_segments(const File& file);

/// What is doubtful in how points, as they were measured, lie to a network.
std::vector<std::string> doubts_about_fit(const Network& network, const std::vector<Point>& points);

}  // namespace marklab
