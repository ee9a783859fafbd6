#include <nlohmann/json.hpp>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "io/read/column_names.hpp"
#include "io/read/window_file.hpp"

namespace marklab {
namespace {

using nlohmann::json;

constexpr int kDeepest = 64;

const json& list_in(const json& value) {
  if (!value.is_array()) fail("the coordinates are not nested as the geometry's type says: a list is missing");
  return value;
}

Polygon polygon_in(const json& rings) {
  Polygon polygon;
  for (const json& vertices : list_in(rings)) {
    Ring& ring = polygon.emplace_back();
    for (const json& vertex : list_in(vertices)) {
      if (!vertex.is_array() || vertex.size() < 2 || !vertex[0].is_number() || !vertex[1].is_number()) {
        fail("vertex {} of ring {} is not a pair of numbers", ring.size() + 1, polygon.size());
      }
      ring.push_back({vertex[0].get<double>(), vertex[1].get<double>()});
    }
  }
  return polygon;
}

void collect(const json& node, std::vector<Polygon>& polygons) {
  if (node.is_array()) {
    for (const json& item : node) collect(item, polygons);
  }
  if (!node.is_object()) return;
  if (node.contains("crs")) {
    const std::string system = lower(node["crs"].dump());
    for (const char* geographic : {"crs84", ":4326\"", ":4269\"", ":4258\""}) {
      if (system.find(geographic) != std::string::npos) refuse_degrees("its crs");
    }
  }
  const std::string type =
      node.contains("type") && node["type"].is_string() ? lower(node["type"].get<std::string>()) : "";
  if (type == "polygon" || type == "multipolygon") {
    if (!node.contains("coordinates")) fail("a polygon has no \"coordinates\"");
    if (type == "polygon") return polygons.push_back(polygon_in(node["coordinates"]));
    for (const json& part : list_in(node["coordinates"])) polygons.push_back(polygon_in(part));
  }
  const bool has_no_area = type.ends_with("point") || type.ends_with("linestring");
  if (node.contains("coordinates") && !has_no_area && type != "multipolygon") {
    fail("a geometry has the unknown type {}. Write Polygon or MultiPolygon", quote(type));
  }
  for (const char* key : {"features", "geometry", "geometries"}) {
    if (node.contains(key)) collect(node[key], polygons);
  }
}

}  // namespace

std::vector<Polygon> parse_geojson(std::string_view text) {
  std::vector<Polygon> polygons;
  try {
    const auto limit_depth = [](int depth, json::parse_event_t, json&) {
      if (depth > kDeepest) fail("the JSON nests more than {} deep", kDeepest);
      return true;
    };
    collect(json::parse(text, limit_depth, true, true), polygons);
  } catch (const json::exception& error) {
    const std::string_view message = error.what();
    fail("this is not valid JSON: {}", printable(shorten(message.substr(message.find(']') + 2), 200)));
  }
  if (polygons.empty()) fail("the GeoJSON holds no Polygon or MultiPolygon");
  return polygons;
}

}  // namespace marklab
