#include <nlohmann/json.hpp>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "io/read/column_names.hpp"
#include "io/read/layer.hpp"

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

void collect(const json& node, Feature& feature) {
  if (node.is_array()) {
    for (const json& item : node) collect(item, feature);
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
  if (type.ends_with("polygon") || type.ends_with("linestring")) {
    if (!node.contains("coordinates")) fail("a {} has no \"coordinates\"", type);
    const json& coordinates = list_in(node["coordinates"]);
    if (type == "polygon") return feature.polygons.push_back(polygon_in(coordinates));
    if (type == "linestring") return feature.lines.push_back(polygon_in(json::array({coordinates}))[0]);
    for (const json& part : coordinates) {
      if (type == "multipolygon") feature.polygons.push_back(polygon_in(part));
      if (type == "multilinestring") feature.lines.push_back(polygon_in(json::array({part}))[0]);
    }
  }
  const bool has_no_area = type.ends_with("point") || type.ends_with("linestring");
  if (node.contains("coordinates") && !has_no_area && type != "multipolygon") {
    fail("a geometry has the unknown type {}. Write Polygon, LineString or the like", quote(type));
  }
  for (const char* key : {"features", "geometry", "geometries"}) {
    if (node.contains(key)) collect(node[key], feature);
  }
}

}  // namespace

Layer parse_geojson(std::string_view text) {
  Feature feature;
  try {
    const auto limit_depth = [](int depth, json::parse_event_t, json&) {
      if (depth > kDeepest) fail("the JSON nests more than {} deep", kDeepest);
      return true;
    };
    collect(json::parse(text, limit_depth, true, true), feature);
  } catch (const json::exception& error) {
    const std::string_view message = error.what();
    fail("this is not valid JSON: {}", printable(shorten(message.substr(message.find(']') + 2), 200)));
  }
  return {{feature}};
}

}  // namespace marklab
