#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/space/plane/polygon.hpp"
#include "io/formats/text_file.hpp"

namespace marklab {

/// What a file says of its coordinates.
struct ReferenceSystem {
  std::string code;                  ///< Such as "EPSG:32632", or WKT; empty if it names none.
  bool defaults_to_degrees = false;  ///< As GeoJSON does.
};

/// A geometry in a file, with what the file says of it.
struct Feature {
  std::vector<Polygon> polygons;
  std::vector<Ring> loose_rings;  ///< One that lies within another of its layer is a hole.
  std::vector<std::vector<Point>> lines;
  std::vector<Point> points;
  std::vector<std::string> values;  ///< For the first of the layer's fields.

  [[nodiscard]] std::string_view value(std::size_t field) const {
    return field < values.size() ? std::string_view(values[field]) : "";
  }
};

struct Layer {
  std::vector<Feature> features;
  std::vector<std::string> fields;
  ReferenceSystem system;
  std::string name;
};

/// None if the file is a table.
std::vector<Layer> read_layers(const File& file);

/// The one layer that has such a feature, if any has. Several are an error.
std::optional<Layer> layer_with(std::vector<Layer> layers, bool (*suits)(const Feature&), const std::string& file_name);

bool is_json(std::string_view text);
Layer parse_geojson(std::string_view text);

/// Finds geometries anywhere in the text. In a table, the other columns are their fields.
Layer parse_wkt(std::string_view text);

}  // namespace marklab
