#pragma once

#include <string>
#include <vector>

#include "io/formats/layer.hpp"
#include "io/formats/text_file.hpp"

namespace marklab {

/// The layer that has lines, or the segments of a table, with those of its columns that are among `fields`.
Layer read_lines(const File& file, const std::vector<std::string>& fields = {});

/// Each segment's two ends, one after the other.
std::vector<Point> segment_ends(const std::vector<Feature>& features);

}  // namespace marklab
