#pragma once

// The common form of all geometry files: a layer of features, each with its shapes and its values. GeoJSON, WKT,
// shapefiles and GeoPackages are all parsed into it. Nothing here checks that a polygon is valid.

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/space/plane/polygon.hpp"
#include "io/formats/text_file.hpp"

namespace marklab {

/// What a file says of its coordinates.
struct ReferenceSystem {
  std::string code;  ///< This is a code such as "EPSG:32632", or WKT. It is empty if the file names no system.
  bool defaults_to_degrees = false;  ///< GeoJSON is in degrees unless it names another system.
  bool is_of_gis_file = false;       ///< A GIS file that names no system is more often in degrees than a table is.
};

/// One geometry in a file, with its values of the layer's fields.
struct Feature {
  std::vector<Polygon> polygons;
  /// The file does not say which of these rings are holes. A ring within another ring of the layer is a hole.
  std::vector<Ring> loose_rings;
  std::vector<std::vector<Point>> lines;
  std::vector<Point> points;
  /// The values follow the order of the layer's fields. Those at the end may be absent.
  std::vector<std::string> values;

  [[nodiscard]] std::string_view value(std::size_t field) const {
    return field < values.size() ? std::string_view(values[field]) : "";
  }
};

struct Layer {
  std::vector<Feature> features;
  std::vector<std::string> fields;
  ReferenceSystem system;
  std::string name;
  bool has_key = false;  ///< The last field is no attribute, but the key by which the file knows its features.
  ReadingDoubts doubts;

  /// Appends the key as the last field, with a value for each feature, unless another field has its name.
  void add_key(const std::string& key_name, std::vector<std::string> keys);
};

/// Returns the layers of a GIS file, of GeoJSON or of WKT. Returns no layers for a workbook or a plain table. Throws
/// InputError if the file is malformed. `encoding` is that of a shapefile's texts, or empty.
std::vector<Layer> read_layers(const File& file, const std::string& encoding);

/// Returns the one layer that has a feature which `suits`, or nothing. Throws InputError if several layers have one.
std::optional<Layer> layer_with(std::vector<Layer> layers, bool (*suits)(const Feature&), const std::string& file_name);

/// Guesses from the start of the text, and does not check that the JSON is valid.
bool is_json(std::string_view text);

/// Throws InputError if the text is not JSON, or if a geometry is malformed.
Layer parse_geojson(std::string_view text);

/// Finds polygons and lines anywhere in the text. If they stand in a table, the other columns become their fields.
/// Throws InputError if a geometry is malformed, or has arcs.
Layer parse_wkt(std::string_view text);

}  // namespace marklab
