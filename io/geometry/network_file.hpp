#pragma once

#include <string>
#include <vector>

#include "core/space/network/network.hpp"
#include "io/formats/layer.hpp"
#include "io/formats/text_file.hpp"

namespace marklab {

/// The layer that has lines, or the segments of a table, with those of its columns that are among `fields`.
Layer read_lines(const File& file, const std::vector<std::string>& fields = {});

/// Each segment's two ends, one after the other.
std::vector<Point> segment_ends(const std::vector<Feature>& features);

/// What is doubtful in how points, as they were measured, lie to a network.
std::vector<std::string> doubts_about_fit(const Network& network, const std::vector<Point>& points);

}  // namespace marklab
