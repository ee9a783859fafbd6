#include "io/geometry/region.hpp"

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "core/space/box/cuboid.hpp"
#include "io/checks/network_fit.hpp"
#include "io/formats/cell_values.hpp"
#include "io/geometry/network_file.hpp"
#include "io/geometry/window_file.hpp"
#include "io/tables/column_names.hpp"

namespace marklab {
namespace {

/// Returns the scaled numbers of a list with commas, or no numbers if the text is anything else.
std::vector<double> limits_in(std::string_view text, double scale) {
  std::vector<double> limits;
  for (const std::string& part : split(text, ',')) {
    const auto limit = parse_number(trim(part));
    if (!limit) return {};
    limits.push_back(scale * *limit);
  }
  return limits;
}

std::string fill_path(std::string path, const Labels& labels) {
  for (const auto& [column, value] : labels) {
    for (std::size_t open = path.find('{'); open != std::string::npos; open = path.find('{', open + 1)) {
      const std::size_t close = path.find('}', open);
      if (close == std::string::npos || fold_name(path.substr(open + 1, close - open - 1)) != fold_name(column))
        continue;
      if (value.find('/') != std::string::npos || value == "..")
        fail("the value {} of {} cannot be part of a file's name", quote(value), quote(column));
      path.replace(open, close + 1 - open, value);
      open += value.size() - 1;
    }
  }
  return path;
}

/// A label of the table, with the field of a layer that has the same name.
struct FieldLabel {
  std::size_t field;
  std::string column;
  std::string value;
};

/// Returns the labels whose columns are fields in which the layer's features differ.
std::vector<FieldLabel> distinguishing_labels(const Layer& layer, const Labels& subset) {
  constexpr std::size_t kShapefileNameLength = 10;  // A shapefile cuts the names of its fields to this length.
  // A key with one of the usual names only counts the features, whatever a column of that name means in the table.
  const bool only_counts = layer.has_key && (layer.fields.back() == "id" || layer.fields.back() == "fid");
  std::vector<FieldLabel> found;
  for (const auto& label : subset) {
    for (std::size_t field = 0; field < layer.fields.size() - (only_counts ? 1 : 0); ++field) {
      if (fold_name(layer.fields[field]) != fold_name(layer.fields[field].size() == kShapefileNameLength
                                                          ? label.first.substr(0, kShapefileNameLength)
                                                          : label.first))
        continue;
      const auto differs = [&](const Feature& feature) {
        return feature.value(field) != layer.features[0].value(field);
      };
      if (std::any_of(layer.features.begin(), layer.features.end(), differs))
        found.push_back({field, label.first, label.second});
    }
  }
  return found;
}

bool has_value(const Feature& feature, const FieldLabel& wanted) {
  const std::string_view value = trim(feature.value(wanted.field));
  return value == wanted.value || spells_the_same(value, wanted.value);
}

/// Cuts long edges into pieces, because a straight edge bends in another projection.
void add_vertices(Ring& ring) {
  // More pieces follow the bend more closely, but every vertex makes the window slower to use.
  constexpr double kPiecesAcross = 64;
  const double longest = Box::of(ring).longer_side() / kPiecesAcross;
  Ring finer;
  for_each_edge(ring, [&](Point a, Point b) {
    const int pieces = longest > 0 ? static_cast<int>(std::ceil(length(b - a) / longest)) : 1;
    for (int k = 0; k < pieces; ++k) finer.push_back(a + static_cast<double>(k) / pieces * (b - a));
  });
  ring = std::move(finer);
}

void require_spread_for_screen(const std::vector<Point>& points, std::size_t axes) {
  if (points.size() < 2) fail<Untestable>("there is only one point, which is too few for a screen");
  const Box box = Box::of(points);
  const bool is_flat = axes == 3 && box.depth() == 0;
  if (box.width() > 0 && box.height() > 0 && !is_flat) return;
  fail<Untestable>("all {} points have the same {}, and a screen needs points that are spread out", points.size(),
                   box.width() == 0 ? "x" : (box.height() == 0 ? "y" : "z"));
}

}  // namespace

RegionReader::RegionReader(RegionOptions options, FileReader fetch)
    : options_(std::move(options)), fetch_(std::move(fetch)), georeference_(options_.crs, options_.project) {
  if (!fetch_) fetch_ = [](const std::string& path) { return read_file(path); };
  const bool has_network = !options_.network.empty() || !options_.segments.empty();
  if (!has_network && (options_.snap || options_.join_crossings))
    fail("{} is for a network. Give one with {}", spelt(options_.snap ? "snap" : "join_crossings"), spelt("network"));
  if (has_network && (!options_.window.empty() || !options_.rings.empty())) {
    fail("{} takes the place of {}: the points lie on the lines, and not in an area. Give one of them",
         spelt("network"), spelt("window"));
  }
  if (has_network && options_.repair) fail("{} is for a window, and not for a network", spelt("repair_window"));
  if (!options_.segments.empty() && !options_.network.empty()) fail("give either a network or its segments, not both");
  if (!options_.rings.empty() && !options_.window.empty()) fail("give either a window or its rings, not both");
  if (options_.scale != 1 && georeference_.projects())
    fail("{} sets the unit, so it cannot go with {}", spelt("project"), spelt("window_scale"));
}

Region RegionReader::read(const Labels& subset, const Labels& conditions) {
  const bool is_network = !options_.network.empty() || !options_.segments.empty();
  const std::string text = fill_path(fill_path(is_network ? options_.network : options_.window, subset), conditions);
  const bool is_disc = !is_network && lower(text).starts_with("disc:");
  const auto numbers = is_network ? std::vector<double>() : limits_in(text.substr(is_disc ? 5 : 0), options_.scale);
  return at_place(spelt(is_network ? "network" : "window"), [&] {
    if (!is_network && options_.rings.empty() && (text.empty() || is_fitted_to_points(text))) {
      if (options_.scale != 1 && !text.empty())
        fail("a window scale is for a rectangle or a polygon. bbox and hull are in the points' units already");
      return Region{.rule = text, .is_for_screen = options_.is_for_screen};
    }
    if (!text.empty() && numbers.empty() && !is_disc) return from_file(text, subset, conditions);
    Region& region = regions_[{text, {}}];
    if (region.space) return region;
    if (!text.empty()) return region = window_without_file(numbers, is_disc);
    if (!is_network) return region = window_of({{.loose_rings = options_.rings}}, {}, "");
    std::vector<Point> ends;
    for (const Segment& segment : options_.segments) ends.insert(ends.end(), {segment.from, segment.to});
    return region = network_of(std::move(ends), {}, "");
  });
}

Region RegionReader::window_without_file(const std::vector<double>& numbers, bool is_disc) {
  if (is_disc) {
    if (numbers.size() != 3 || !(numbers[2] > 0))
      fail("a disc needs its centre and a radius above 0, as in disc:X,Y,R");
    Point centre{numbers[0], numbers[1]};
    // Any doubt about the projection has been raised for the points already.
    if (georeference_.projects()) georeference_.convert({&centre, 1}, {}, "its centre");
    return {std::make_shared<Window>(std::vector<Polygon>{{disc_outline(centre, numbers[2])}})};
  }
  if (numbers.size() == 6) {
    if (georeference_.projects())
      fail("a box cannot be projected, because its sides would not stay straight. Use bbox");
    return {std::make_shared<Cuboid>(Box{numbers[0], numbers[1], numbers[2], numbers[3], numbers[4], numbers[5]})};
  }
  if (numbers.size() != 4)
    fail("the window {} needs four numbers: X0,X1,Y0,Y1, or six for a box", quote(options_.window));
  const auto rectangle = std::make_shared<Window>(Box{numbers[0], numbers[1], numbers[2], numbers[3]});
  if (!georeference_.projects()) return {rectangle};
  return window_of({{.loose_rings = rectangle->outline().rings()}}, {}, "");
}

Region RegionReader::window_of(const std::vector<Feature>& features, const ReferenceSystem& system,
                               const std::string& name) {
  Region region;
  std::vector<Polygon> polygons;
  const auto make = [&] {
    try {
      if (polygons.empty()) {
        WindowPolygons found = polygons_of(features, options_.repair);
        polygons = std::move(found.polygons);
        append(region.doubts, found.doubts);
      }
      region.space = std::make_shared<Window>(polygons);
    } catch (const InvalidPolygon& error) {
      fail("{}, or mend it with {}", error.what(), spelt("repair_window", "true"));
    }
  };
  // The window is first built as it stands, so that a fault is reported in the file's own coordinates.
  name.empty() ? make() : at_place(name, make);
  std::vector<Point> vertices;
  for (Polygon& polygon : polygons) {
    for (Ring& ring : polygon) {
      if (georeference_.projects()) add_vertices(ring);
      vertices.insert(vertices.end(), ring.begin(), ring.end());
    }
  }
  if (!name.empty() || georeference_.projects())
    append(region.doubts, georeference_.convert(vertices, system, name.empty() ? "its outline" : name));
  if (options_.scale == 1 && !georeference_.projects()) return region;
  auto next = vertices.begin();
  for (Polygon& polygon : polygons) {
    for (Ring& ring : polygon) {
      for (Point& vertex : ring) vertex = options_.scale * *next++;
    }
  }
  make();
  return region;
}

Region RegionReader::network_of(std::vector<Point> ends, const ReferenceSystem& system, const std::string& name) {
  Region region;
  region.doubts = georeference_.convert(ends, system, name.empty() ? "its segments" : name);
  std::vector<Segment> segments;
  for (std::size_t k = 0; k + 1 < ends.size(); k += 2) {
    segments.push_back({options_.scale * ends[k], options_.scale * ends[k + 1]});
  }
  const auto make = [&] { return std::make_shared<Network>(segments, options_.snap, options_.join_crossings); };
  region.space = name.empty() ? make() : at_place(name, make);
  append(region.doubts, doubts_about_segments(ends));
  return region;
}

Region RegionReader::from_file(const std::string& path, const Labels& subset, const Labels& conditions) {
  const bool is_network = !options_.network.empty();
  if (!layers_.contains(path)) {
    std::vector<std::string> fields;
    for (const auto& label : subset) fields.push_back(label.first);
    for (const auto& label : conditions) fields.push_back(label.first);
    layers_[path] = is_network ? read_lines(fetch_(path), fields, options_.encoding)
                               : read_outlines(fetch_(path), options_.encoding);
  }
  const Layer& layer = layers_[path];
  auto distinguishing = distinguishing_labels(layer, subset);
  for (const auto& entry : distinguishing_labels(layer, conditions)) {
    if (std::any_of(layer.features.begin(), layer.features.end(),
                    [&](const Feature& feature) { return has_value(feature, entry); }))
      distinguishing.push_back(entry);
  }
  Labels key;
  for (const auto& entry : distinguishing) key.emplace_back(entry.column, entry.value);
  Region& region = regions_[{path, key}];
  if (region.space) return region;
  std::vector<Feature> own;
  for (const Feature& feature : distinguishing.empty() ? std::span<const Feature>() : layer.features) {
    const auto fits = [&](const auto& entry) { return has_value(feature, entry); };
    if (std::all_of(distinguishing.begin(), distinguishing.end(), fits)) own.push_back(feature);
  }
  if (!distinguishing.empty() && own.empty()) {
    fail("no feature of {} has {}. Add one, or leave the subset out with {}", path, printable(RowSubset{key}.name()),
         spelt("where", key[0].first + "!=" + key[0].second));
  }
  const auto& features = distinguishing.empty() ? layer.features : own;
  region =
      is_network ? network_of(segment_ends(features), layer.system, path) : window_of(features, layer.system, path);
  // The texts of a space's file matter only if they choose its features.
  for (const ReadingDoubt& doubt : layer.doubts) {
    if (!distinguishing.empty() || !std::holds_alternative<reading_doubt::AssumedEncoding>(doubt))
      region.doubts.push_back(doubt);
  }
  return region;
}

SpacePtr Region::around(const std::vector<Point>& points, std::size_t axes, const std::string& source) const {
  if (axes == 3 && (space ? space->kind().axes != 3 : rule != "bbox")) {
    fail("{}: points with a third coordinate need a box: {}, or bbox", source, spelt("window", "X0,X1,Y0,Y1,Z0,Z1"));
  }
  if (space && space->kind().axes > axes)
    fail("{}: a box needs a third coordinate. Name its column with {}", source, spelt("z"));
  if (space) return space;
  if (is_for_screen) require_spread_for_screen(points, axes);
  try {
    if (axes == 3) return std::make_shared<Cuboid>(Box::of(points));
  } catch (const InputError& error) {
    fail<Untestable>("{}: {}", source, error.what());
  }
  if (!rule.empty()) return std::make_shared<Window>(window_around(points, rule == "hull"));
  fail(
      "{}: the window is needed. It is the region in which points were looked for, and these points span {}. Give {}, "
      "or a polygon file (GeoJSON, WKT or a table of vertices). To fit a window to the points, give bbox or hull",
      source, describe_extent(Box::of(points)), spelt("window", "X0,X1,Y0,Y1"));
}

std::string describe_extent(const Box& box) {
  return fmt::format("x from {:.10g} to {:.10g} and y from {:.10g} to {:.10g}", box.x0, box.x1, box.y0, box.y1) +
         (box.z0 != 0 || box.z1 != 0 ? fmt::format(", and z from {:.10g} to {:.10g}", box.z0, box.z1) : "");
}

}  // namespace marklab
