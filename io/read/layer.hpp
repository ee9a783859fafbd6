#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/space/plane/polygon.hpp"
#include "io/read/text_file.hpp"

namespace marklab {

/// A geometry in a file.
struct Feature {
  std::vector<Polygon> polygons;
  std::vector<std::vector<Point>> lines;
};

struct Layer {
  std::vector<Feature> features;
};

/// Nothing if the file is a table.
std::optional<Layer> read_layer(const File& file);

Layer parse_geojson(std::string_view text);

/// Finds geometries anywhere in the text, such as in a column of a table.
Layer parse_wkt(std::string_view text);

}  // namespace marklab
