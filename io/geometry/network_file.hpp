#pragma once

// Reads the lines of a network from a geometry file, or from a table with one segment in each row.

#include <string>
#include <vector>

#include "io/formats/layer.hpp"
#include "io/formats/text_file.hpp"

namespace marklab {

/// Returns the layer that has lines, or the segments of a table or of an SWC tracing. Of a table's other columns, those
/// that `fields` names are kept. The layer is empty if the file has no lines. Throws InputError if the file has only
/// polygons, or if a table lacks the coordinates.
Layer read_lines(const File& file, const std::vector<std::string>& fields = {}, const std::string& encoding = "");

/// Cuts the lines into segments, and returns the two ends of each segment in turn.
std::vector<Point> segment_ends(const std::vector<Feature>& features);

}  // namespace marklab
