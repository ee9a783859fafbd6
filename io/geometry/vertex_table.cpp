#include "io/geometry/vertex_table.hpp"

#include <set>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "io/formats/file_format.hpp"
#include "io/geometry/coordinates.hpp"
#include "io/tables/column_names.hpp"

namespace marklab {
namespace {

/// A cut is the index of a row that starts a new ring.
using Cuts = std::set<std::size_t>;

bool names_a_ring(const std::string& column) {
  const std::string name = fold_name(column);
  for (const char* known : {"ring", "part", "polygon", "hole", "piece", "group", "subgroup", "l1", "l2", "l3", "id"}) {
    if (name == known || name == known + std::string(" id")) return true;
  }
  return false;
}

template <class Test>
Cuts cuts_where(std::size_t rows, const Test& cuts_before) {
  Cuts cuts;
  for (std::size_t row = 1; row < rows; ++row) {
    if (cuts_before(row)) cuts.insert(row);
  }
  return cuts;
}

/// Returns whether every piece between the cuts encloses an area. Separate rings do, but the sides of one outline do
/// not.
bool pieces_enclose_areas(const std::vector<Point>& vertices, Cuts cuts) {
  // Area over squared perimeter is 0.08 for a disc, and this value for a strip about 120 times as long as it is wide. A
  // lower value would take slightly crooked sides for rings, and a higher one would miss narrow rings.
  constexpr double kLeastCompactness = 0.002;
  cuts.insert(vertices.size());
  std::size_t first = 0;
  for (const std::size_t end : cuts) {
    Ring ring;
    std::copy_if(vertices.data() + std::exchange(first, end), vertices.data() + end, std::back_inserter(ring),
                 [](Point vertex) { return !std::isnan(vertex.x); });
    double perimeter = 0;
    for_each_edge(ring, [&](Point a, Point b) { perimeter += length(b - a); });
    if (!(std::abs(signed_area(ring)) > kLeastCompactness * square(perimeter))) return false;
  }
  return true;
}

Cuts find_cuts(const Table& table, const Coordinates& coordinates, const std::vector<Point>& vertices) {
  Cuts cuts;
  constexpr std::size_t kColumnsSearched = 100;  // Each column costs a pass over all rows.
  const auto consider = [&](const Cuts& more) {
    if (vertices.front() != vertices.back() && pieces_enclose_areas(vertices, more))
      cuts.insert(more.begin(), more.end());
  };
  consider(cuts_where(table.size(), [&](std::size_t row) { return table.line(row) > table.line(row - 1) + 1; }));
  for (std::size_t k = 0; k < std::min(table.columns().size(), kColumnsSearched) && table.size() > 1; ++k) {
    if (k == coordinates.x.column() || k == coordinates.y.column()) continue;
    const auto number = [&](std::size_t row) { return parse_number(table.cell(row, k)).value_or(kNaN); };
    // A column that changes between the first two rows may number the vertices. A ring then ends where the count starts
    // again.
    if (table.cell(0, k) != table.cell(1, k)) {
      const Cuts breaks = cuts_where(table.size(), [&](std::size_t row) { return number(row) != number(row - 1) + 1; });
      if (std::all_of(breaks.begin(), breaks.end(), [&](std::size_t row) { return number(row) == number(0); }))
        consider(breaks);
      continue;
    }
    const Cuts changes =
        cuts_where(table.size(), [&](std::size_t row) { return table.cell(row, k) != table.cell(row - 1, k); });
    names_a_ring(table.columns()[k]) ? cuts.insert(changes.begin(), changes.end()) : consider(changes);
  }
  return cuts;
}

void add_rings(const Table& table, Layer& layer) {
  if (!table.has_header() && table.columns().size() > 2)
    fail("{}: a table of vertices with more than two columns needs a header that names x and y", table.name());
  const auto& names = table.columns();
  const bool only_two = names.size() == 2 && coordinate_pairs(names).empty() && !names_latitude(names[0]);
  const Coordinates coordinates =
      find_coordinates(table, only_two ? names[0] : "", only_two ? names[1] : "", {"none", ""});
  if (names_degrees(coordinates.x.name()) || names_degrees(table.unit(coordinates.x.column().value_or(0))))
    layer.system.code = kLongitudeAndLatitude;
  const auto rows = table.all_rows();
  const auto xs = coordinates.x.numbers(rows);
  const auto ys = coordinates.y.numbers(rows);
  std::vector<Point> vertices;
  for (const std::size_t row : rows) {
    if (std::isnan(xs[row]) != std::isnan(ys[row]))
      fail("{}: the vertex lacks a coordinate",
           table.place(row, (std::isnan(xs[row]) ? coordinates.x : coordinates.y).column().value_or(0)));
    vertices.push_back({xs[row], ys[row]});
  }
  const Cuts cuts = find_cuts(table, coordinates, vertices);
  Ring* ring = nullptr;
  for (const std::size_t row : rows) {
    const bool closed =
        ring != nullptr && ring->size() > 3 && ring->front() == ring->back() && ring->back() != vertices[row];
    if (closed || cuts.contains(row) || std::isnan(xs[row])) ring = nullptr;
    if (std::isnan(xs[row])) continue;
    if (ring == nullptr) {
      Feature& feature = layer.features.emplace_back();
      for (std::size_t k = 0; k < names.size(); ++k) feature.values.emplace_back(table.cell(row, k));
      ring = &feature.loose_rings.emplace_back();
    }
    ring->push_back(vertices[row]);
  }
}

}  // namespace

Layer read_vertex_table(const File& file) {
  // The whole file is parsed again for each of its tables, so the time grows with the square of their number.
  constexpr std::size_t kMostHeaders = 200;
  const Table first(file, {.table = format_of(file).kind == FileKind::kText ? 1U : 0U});
  if (first.table_count() > kMostHeaders)
    fail("{} has more than the limit of {} tables of vertices. Make it one, with a column 'ring'", file.name,
         kMostHeaders);
  Layer layer{.fields = first.columns()};
  add_rings(first, layer);
  for (std::size_t number = 2; number <= first.table_count(); ++number) {
    const Table next(file, {.table = number});
    if (next.columns() != first.columns())
      fail("{}, row {}: another kind of table starts here. Keep only the vertices", file.name, next.line(0));
    add_rings(next, layer);
  }
  return layer;
}

}  // namespace marklab
