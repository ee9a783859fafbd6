// Finds polygons and lines in well-known text (WKT), wherever in a file they stand. GEOS reads WKT too, but it refuses
// a ring that is not closed, and gives no line number for a fault.

#include <array>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "io/formats/layer.hpp"
#include "io/formats/rows.hpp"

namespace marklab {
namespace {

constexpr const char* kSmallLetters = "abcdefghijklmnopqrstuvwxyz";

/// To pass over one of these would leave a gap in the window or the network.
constexpr std::array<std::string_view, 6> kOtherShapes{"circularstring", "compoundcurve", "curvepolygon",
                                                       "triangle",       "tin",           "polyhedralsurface"};

class WktReader {
 public:
  explicit WktReader(std::string_view text) : text_(lower(text)) {}

  Layer read() {
    Layer layer;
    while ((at_ = text_.find_first_of(kSmallLetters, at_)) != std::string::npos) {
      const std::size_t start = at_;
      const std::string_view type = take_type();
      if (next() != '(') continue;
      if (std::count(kOtherShapes.begin(), kOtherShapes.end(), type) > 0 && starts_geometry())
        refuse_shape(start, type);
      const bool is_area = type == "polygon" || type == "multipolygon" || type == "multisurface";
      if (!is_area && type != "linestring" && type != "multilinestring" && type != "multicurve") continue;
      Feature& feature = layer.features.emplace_back();
      const auto read_part = [&] {
        // Each part of a MULTISURFACE or a MULTICURVE may name its own type.
        const std::size_t part_start = at_;
        if (const auto part = take_type(); !part.empty() && part != (is_area ? "polygon" : "linestring"))
          refuse_shape(part_start, part);
        is_area ? feature.polygons.push_back(polygon()) : feature.lines.push_back(vertices());
      };
      type.starts_with("multi") ? list(read_part) : read_part();
    }
    if (const std::size_t start = text_.find("srid="); start != std::string::npos) {
      const std::string number = text_.substr(start + 5, text_.find_first_not_of("0123456789", start + 5) - start - 5);
      if (parse_number(number) > 0) layer.system.code = "EPSG:" + number;
    }
    return layer;
  }

 private:
  /// Passes over a word and any Z or M that follows it, and returns the word without them.
  std::string_view take_type() {
    next();
    const std::size_t start = at_;
    at_ = std::min(text_.find_first_not_of(kSmallLetters, at_), text_.size());
    const std::string_view word = std::string_view(text_).substr(start, at_ - start);
    const std::size_t after = std::min(text_.find_first_not_of(" \t\nzm", at_), text_.size());
    if (text_[after] == '(') at_ = after;
    const std::string_view type = word.substr(0, word.find_last_not_of("zm") + 1);
    // In a dump, a geometry may follow an escape such as \n.
    for (const std::string_view known : {"curvepolygon", "multipolygon", "polygon", "multilinestring", "linestring",
                                         "circularstring", "compoundcurve"}) {
      if (type.ends_with(known)) return known;
    }
    return type;
  }

  /// Tells a geometry from prose such as "triangle (north)" or "tin (2 kg)", by the first vertex within its brackets.
  [[nodiscard]] bool starts_geometry() const {
    constexpr std::size_t kLookAhead = 200;
    const std::string ahead = replace_all(std::string_view(text_).substr(at_, kLookAhead), "\n", " ");
    const std::string vertex = ahead.substr(0, ahead.find_first_of(",)"));
    auto words = split(std::string_view(vertex).substr(vertex.rfind('(') + 1), ' ');
    std::erase(words, "");
    return words.size() >= 2 && parse_number(words[0]) && parse_number(words[1]);
  }

  [[noreturn]] void refuse_shape(std::size_t start, std::string_view type) const {
    fail(
        "line {}: the WKT has a {}, and marklab reads no curves or meshes from WKT. Export the layer from your GIS "
        "with straight lines, or as a GeoPackage, whose arcs marklab reads",
        std::count(text_.data(), text_.data() + start, '\n') + 1, quote(type));
  }

  char next() {
    at_ = std::min(text_.find_first_not_of(" \t\n", at_), text_.size());
    return text_[at_];
  }

  [[noreturn]] void refuse(std::string_view expected) const {
    constexpr std::size_t kShownCharacters = 30;
    fail("line {}: the WKT should have {} at {}", std::count(text_.data(), text_.data() + at_, '\n') + 1, expected,
         at_ < text_.size() ? quote(text_.substr(at_, kShownCharacters)) : "its end");
  }

  template <class Item>
  void list(const Item& item) {
    if (next() != '(') refuse("'('");
    do {
      ++at_;
      item();
    } while (next() == ',');
    if (next() != ')') refuse("',' or ')'");
    ++at_;
  }

  double number() {
    next();
    const std::size_t end = std::min(text_.find_first_of(" \t\n,()", at_), text_.size());
    const auto value = parse_number(std::string_view(text_).substr(at_, end - at_));
    if (!value) refuse("a number");
    at_ = end;
    return *value;
  }

  Polygon polygon() {
    Polygon rings;
    list([&] { rings.push_back(vertices()); });
    return rings;
  }

  Ring vertices() {
    Ring ring;
    int first_extras = 0;
    list([&] {
      ring.push_back({number(), number()});
      // Heights and measures are dropped. If a vertex has more numbers than the first vertex, a comma was lost.
      int extras = 0;
      for (; next() != ',' && next() != ')' && extras < (ring.size() == 1 ? 2 : first_extras); ++extras) number();
      if (ring.size() == 1) first_extras = extras;
      if (extras != first_extras) refuse("as many numbers as in the first vertex");
    });
    return ring;
  }

  std::string text_;
  std::size_t at_ = 0;
};

/// Returns the geometries in the cells of a table with a header. The other cells of a row become their values.
Layer with_fields(const Rows& rows) {
  Layer layer;
  if (rows.size() < 2 || rows[0].filled < 2) return layer;
  layer.fields = header_names(rows, 0);
  for (std::size_t row = 1; row < rows.size(); ++row) {
    std::vector<std::string> values(std::min<std::size_t>(layer.fields.size(), rows[row].filled));
    const std::size_t first = layer.features.size();
    for (std::size_t k = 0; k < values.size(); ++k) {
      auto found = WktReader(rows.cell(row, k)).read().features;
      if (found.empty()) values[k] = rows.cell(row, k);
      std::move(found.begin(), found.end(), std::back_inserter(layer.features));
    }
    for (std::size_t k = first; k < layer.features.size(); ++k) layer.features[k].values = values;
  }
  return layer;
}

}  // namespace

Layer parse_wkt(std::string_view text) {
  Layer layer = WktReader(text).read();
  if (layer.features.empty()) return layer;
  for (const char separator : {',', ';', '\t'}) {
    try {
      Layer table = with_fields(split_rows(text, separator));
      table.system = layer.system;
      if (table.features.size() == layer.features.size()) return table;
    } catch (const InputError&) {
      continue;  // Under the wrong separator a geometry falls apart.
    }
  }
  return layer;
}

}  // namespace marklab
