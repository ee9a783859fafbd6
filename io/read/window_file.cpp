#include "io/read/window_file.hpp"

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "io/read/column_names.hpp"
#include "io/read/layer.hpp"
#include "io/read/table.hpp"
#include "io/wording/spelling.hpp"

namespace marklab {
namespace {

constexpr std::size_t kLargestWindowFile = std::size_t{1} << 27U;

bool names_a_ring(const std::string& column) {
  const std::string name = fold_name(column);
  for (const char* known : {"ring", "part", "polygon", "hole", "piece", "group", "subgroup", "l1", "l2", "l3", "id"}) {
    if (name == known || name == known + std::string(" id")) return true;
  }
  return false;
}

/// A ring ends where a column that numbers the rings changes, or where it returns to its first vertex.
std::vector<Ring> rings_in(const Table& table) {
  if (!table.has_header() && table.columns().size() > 2) {
    fail("{}: a table of vertices with more than two columns needs a header that names x and y", table.name());
  }
  const bool only_two = table.columns().size() == 2 && coordinate_pairs(table.columns()).empty();
  const auto [x, y] = only_two ? table.coordinates(table.columns()[0], table.columns()[1]) : table.coordinates("", "");
  const auto rows = table.all_rows();
  const auto xs = table.numbers(x, rows);
  const auto ys = table.numbers(y, rows);
  std::vector<std::size_t> labels;
  for (std::size_t k = 0; k < table.columns().size(); ++k) {
    // A column that changes at once numbers the vertices, not the rings.
    if (names_a_ring(table.columns()[k]) && rows.size() > 1 && table.cell(0, k) == table.cell(1, k))
      labels.push_back(k);
  }
  std::vector<Ring> rings(1);
  for (const std::size_t row : rows) {
    if (std::isnan(xs[row]) != std::isnan(ys[row])) {
      fail("{}: the vertex lacks a coordinate", table.place(row, std::isnan(xs[row]) ? x : y));
    }
    const Ring& ring = rings.back();
    const bool closed = ring.size() > 3 && ring.front() == ring.back() && ring.back() != Point{xs[row], ys[row]};
    const bool relabelled = row > 0 && std::any_of(labels.begin(), labels.end(), [&](std::size_t k) {
                              return table.cell(row, k) != table.cell(row - 1, k);
                            });
    if (!ring.empty() && (closed || relabelled || std::isnan(xs[row]))) rings.emplace_back();
    if (!std::isnan(xs[row])) rings.back().push_back({xs[row], ys[row]});
  }
  if (rings.back().empty()) rings.pop_back();
  return rings;
}

std::vector<Polygon> polygons_in(const File& file) {
  if (auto layer = read_layer(file)) {
    std::vector<Polygon> polygons;
    for (Feature& feature : layer->features)
      std::move(feature.polygons.begin(), feature.polygons.end(), std::back_inserter(polygons));
    if (polygons.empty()) fail("{} holds no Polygon or MultiPolygon. For lines, use {}", file.name, spelt("network"));
    return polygons;
  }
  const auto rings = rings_in(Table(file));
  return at_place(file.name, [&] { return nest_rings(rings); });
}

}  // namespace

Window read_window(const File& file, double scale) {
  if (file.bytes.size() > kLargestWindowFile) fail("{} is larger than the limit of 128 MiB for a window", file.name);
  auto polygons = polygons_in(file);
  return at_place(file.name, [&] {
    // A fault is reported in the file's own coordinates.
    Window window(polygons);
    if (scale == 1) return window;
    for (Polygon& polygon : polygons) {
      for (Ring& ring : polygon) {
        for (Point& vertex : ring) vertex = scale * vertex;
      }
    }
    return Window(polygons);
  });
}

Window window_around(const std::vector<Point>& points, bool hull) {
  const Ring ring = hull ? convex_hull(points) : Box::of(points).corners();
  if (points.size() < 2 || !(signed_area(ring) > 0)) {
    fail<Untestable>("{}, so there is no area to take as the window",
                     points.size() < 2 ? "there is only one point" : "the points lie on one line");
  }
  return hull ? Window(std::vector<Polygon>{{ring}}) : Window(Box::of(points));
}

}  // namespace marklab
