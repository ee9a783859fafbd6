// Parses GeoJSON into a Layer. The parser is lenient: it accepts bare geometries, lists of features, comments, and the
// words NaN and Infinity, because other programs write them.

#include <nlohmann/json.hpp>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "io/formats/gis_containment.hpp"
#include "io/formats/layer.hpp"

namespace marklab {
namespace {

using nlohmann::json;

/// The collector below recurses, so a file that nests without end would overflow the stack.
constexpr int kDeepestJson = 64;
/// Every feature may get a value for every field, so a small file with many different fields could fill the memory.
constexpr std::size_t kMostValues = 100'000'000;

/// The JSON library's message may quote a long piece of the file, so it is cut to this length.
constexpr std::size_t kLongestJsonMessage = 200;

const json& list_in(const json& value) {
  if (!value.is_array()) fail("the coordinates are not nested as the geometry's type says: a list is missing");
  return value;
}

std::optional<Point> point_in(const json& vertex) {
  if (!vertex.is_array() || vertex.size() < 2 || !vertex[0].is_number() || !vertex[1].is_number()) return std::nullopt;
  return Point{vertex[0].get<double>(), vertex[1].get<double>()};
}

Polygon polygon_in(const json& rings) {
  Polygon polygon;
  for (const json& vertices : list_in(rings)) {
    Ring& ring = polygon.emplace_back();
    for (const json& vertex : list_in(vertices)) {
      const auto point = point_in(vertex);
      if (!point) fail("vertex {} of ring {} is not a pair of numbers", ring.size() + 1, polygon.size());
      ring.push_back(*point);
    }
  }
  return polygon;
}

void add_part(const std::string& type, const json& coordinates, Feature& feature) {
  if (type == "polygon") return feature.polygons.push_back(polygon_in(coordinates));
  if (type == "linestring") return feature.lines.push_back(polygon_in(json::array({coordinates}))[0]);
  if (list_in(coordinates).empty() || coordinates[0].is_null()) return;
  auto point = point_in(coordinates);
  if (!point) fail("a point is not a pair of numbers");
  point->z = coordinates.size() > 2 && coordinates[2].is_number() ? coordinates[2].get<double>() : kNaN;
  feature.points.push_back(*point);
}

std::string text_in(const json& value) {
  return value.is_string() ? value.get<std::string>()
                           : (value.is_null() ? "" : value.dump(-1, ' ', false, json::error_handler_t::replace));
}

/// Returns the code of a "crs" member. A URN or a web address that stands for an EPSG code is shortened, so
/// "urn:ogc:def:crs:EPSG::4326" becomes "EPSG:4326". With a second system for heights, it becomes "EPSG:4326+5773".
std::string code_in(const json& crs) {
  const json about = crs.is_object() ? crs.value("properties", json()) : json();
  std::string name = text_in(about.is_object() ? about.value("name", about.value("code", json())) : crs);
  require_no_path_in_system(name);
  const std::string plain = lower(name);
  if (plain.starts_with("+proj=") || plain.ends_with(']')) return name;
  std::vector<std::string> numbers;
  for (const std::string& part : split(replace_all(replace_all(plain, "+", ","), "&", ","), ',')) {
    const std::string number =
        part.find("crs84") != std::string::npos ? "4326" : part.substr(part.find_last_not_of("0123456789") + 1);
    if (!number.empty()) numbers.push_back(number);
  }
  const bool is_epsg =
      plain.find("epsg") != std::string::npos || plain.find("crs84") != std::string::npos || parse_number(name);
  return is_epsg && !numbers.empty() ? "EPSG:" + join(numbers, "+") : name;
}

class FeatureCollector {
 public:
  Layer read(const json& root) {
    layer_.system.defaults_to_degrees = true;
    collect(root, false);
    if (std::any_of(keys_.begin(), keys_.end(), [](const std::string& key) { return !key.empty(); }))
      layer_.add_key("id", std::move(keys_));
    return std::move(layer_);
  }

 private:
  void collect(const json& node, bool within_feature) {
    if (node.is_array()) {
      for (const json& item : node) collect(item, within_feature);
    }
    if (!node.is_object()) return;
    if (node.contains("crs")) layer_.system = {code_in(node["crs"])};
    if (!within_feature && (node.contains("geometry") || node.contains("coordinates") || node.contains("geometries"))) {
      layer_.features.emplace_back();
      within_feature = true;
      keys_.push_back(node.contains("id") ? text_in(node["id"]) : "");
      if (node.contains("properties")) add_members("", node["properties"]);
    }
    add_geometry(node);
    for (const char* key : {"features", "geometry", "geometries"}) {
      if (node.contains(key)) collect(node[key], within_feature);
    }
  }

  void add_geometry(const json& node) {
    const std::string type = lower(text_in(node.value("type", json())));
    const std::string single = type.substr(type.starts_with("multi") ? 5 : 0);
    const bool known = single == "polygon" || single == "linestring" || single == "point";
    if (!node.contains("coordinates")) {
      if (known) fail("a {} has no \"coordinates\"", type);
      return;
    }
    if (!known) fail("a geometry has the unknown type {}. Write Polygon, LineString or the like", quote(type));
    if (single == type) return add_part(type, node["coordinates"], layer_.features.back());
    for (const json& part : list_in(node["coordinates"])) add_part(single, part, layer_.features.back());
  }

  /// Makes fields of a feature's properties, and flattens nested ones. QuPath nests its measurements in an object or in
  /// a list of names and values, and the name of a class in an object.
  void add_members(const std::string& parent, const json& node) {
    if (node.is_array()) {
      for (const json& item : node) {
        if (item.is_object() && item.contains("name") && item.contains("value"))
          set(text_in(item["name"]), item["value"]);
      }
    } else if (node.is_object() && !parent.empty() && (node.contains("name") || node.contains("names"))) {
      std::vector<std::string> names;
      for (const json& name : node.value("names", json::array({node.value("name", json())})))
        names.push_back(text_in(name));
      set(parent, join(names, ": "));
    } else if (node.is_object()) {
      for (const auto& [key, value] : node.items()) {
        if (!value.is_structured()) set(is_set(key) ? fmt::format("{}.{}", parent, key) : key, value);
      }
      for (const auto& [key, value] : node.items()) {
        if (value.is_structured()) add_members(key, value);
      }
    }
  }

  [[nodiscard]] bool is_set(const std::string& field) const {
    return field_indices_.contains(field) && !layer_.features.back().value(field_indices_.at(field)).empty();
  }

  void set(const std::string& field, const json& value) {
    const auto [entry, is_new] = field_indices_.try_emplace(field, layer_.fields.size());
    if (is_new) layer_.fields.push_back(field);
    if (layer_.fields.size() * layer_.features.size() > kMostValues)
      fail("its features have more than the limit of {} properties in all", kMostValues);
    auto& values = layer_.features.back().values;
    values.resize(std::max(values.size(), entry->second + 1));
    values[entry->second] = text_in(value);
  }

  Layer layer_;
  std::vector<std::string> keys_;
  std::map<std::string, std::size_t> field_indices_;
};

/// Refuses JSON that nests too deeply. The parser's own callback could watch the depth too, but takes quadratic time on
/// a long list of features.
struct DepthGuard : nlohmann::detail::json_sax_acceptor<json> {
  int depth = 0;

  bool start_object(std::size_t) {
    if (++depth > kDeepestJson) fail("the JSON nests more than {} deep", kDeepestJson);
    return true;
  }
  bool end_object() { return --depth >= 0; }
  bool start_array(std::size_t size) { return start_object(size); }
  bool end_array() { return end_object(); }
};

/// Replaces NaN by null, and Infinity by a string. QuPath and Python write these words, which JSON lacks.
std::string without_bare_words(std::string_view text) {
  std::string mended;
  mended.reserve(text.size());
  for (bool quoted = false; !text.empty();) {
    std::size_t length = quoted && text[0] == '\\' ? std::min<std::size_t>(2, text.size()) : 1;
    std::string_view next = text.substr(0, length);
    quoted = quoted != (text[0] == '"');
    for (const std::string_view word : {"NaN", "Infinity", "-Infinity"}) {
      if (!quoted && text.starts_with(word))
        std::tie(length, next) = std::pair(word.size(), word == "NaN" ? "null" : "\"Inf\"");
    }
    mended += next;
    text.remove_prefix(length);
  }
  return mended;
}

}  // namespace

Layer parse_geojson(std::string_view text) {
  try {
    const std::string mended = without_bare_words(text);
    DepthGuard guard;
    json::sax_parse(mended, &guard, json::input_format_t::json, true, true);
    return FeatureCollector().read(json::parse(mended, nullptr, true, true));
  } catch (const json::exception& error) {
    const std::string_view message = error.what();
    fail("this is not valid JSON: {}", printable(shorten(message.substr(message.find(']') + 2), kLongestJsonMessage)));
  }
}

}  // namespace marklab
