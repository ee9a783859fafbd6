#include "io/geometry/network_file.hpp"

#include <array>

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "io/formats/file_format.hpp"
#include "io/formats/layer.hpp"
#include "io/geometry/projection.hpp"
#include "io/geometry/tracing.hpp"
#include "io/tables/column_names.hpp"
#include "io/tables/table.hpp"

namespace marklab {
namespace {

std::array<std::size_t, 4> segment_columns(const Table& table) {
  if (!table.has_header() && table.columns().size() == 4) return {0, 1, 2, 3};
  auto pairs = coordinate_pairs(table.columns());
  // R's ggplot2 calls the columns x, y, xend and yend. A bare x and y hide other pairs, so we search again without
  // them.
  if (pairs.size() == 1) {
    auto others = table.columns();
    others[pairs[0].first] = others[pairs[0].second] = "";
    for (const auto& pair : coordinate_pairs(others)) pairs.push_back(pair);
  }
  constexpr std::size_t kLongestList = 200;  // The message shows this many characters of the columns' names.
  if (pairs.size() != 2)
    fail("{}: a table of segments needs the columns x0, y0, x1 and y1. It has {}", table.name(),
         printable(shorten(join(table.columns()), kLongestList)));

  return {pairs[0].first, pairs[0].second, pairs[1].first, pairs[1].second};
}

Layer segments_in(const Table& table, const std::vector<std::string>& fields) {
  if (auto traced = traced_lines(table)) return std::move(*traced);
  Layer layer;
  const auto rows = table.all_rows();
  std::vector<std::vector<double>> values;
  for (const std::size_t column : segment_columns(table)) {
    values.push_back(table.numbers(column, rows));
    if (names_degrees(table.columns()[column]) || names_degrees(table.unit(column)))
      layer.system.code = kLongitudeAndLatitude;
    for (const std::size_t row : rows) {
      if (std::isnan(values.back()[row])) fail("{}: the segment lacks a coordinate", table.place(row, column));
    }
  }
  std::vector<std::size_t> columns;
  for (const std::string& field : fields) {
    const auto column = table.find_column(field);
    if (!column) continue;
    columns.push_back(*column);
    layer.fields.push_back(field);
  }
  std::vector<std::string> labels(columns.size());
  for (const std::size_t row : rows) {
    for (std::size_t k = 0; k < columns.size(); ++k) labels[k] = table.cell(row, columns[k]);
    if (row == 0 || labels != layer.features.back().values) layer.features.push_back({.values = labels});
    layer.features.back().lines.push_back({{values[0][row], values[1][row]}, {values[2][row], values[3][row]}});
  }
  return layer;
}

}  // namespace

Layer read_lines(const File& file, const std::vector<std::string>& fields, const std::string& encoding) {
  auto layers = read_layers(file, encoding);
  if (layers.empty()) {
    // A file with only a header, or with WKT such as LINESTRING EMPTY, has no lines. Such a file is short, so longer
    // files are not decoded to find out.
    constexpr std::size_t kLongestEmptyFile = 1000;
    const bool is_short = file.bytes.size() < kLongestEmptyFile && format_of(file).kind == FileKind::kText;
    const std::string text = is_short ? lower(trim(decode(file).utf8)) : "\n";
    const bool only_header =
        text.find('\n') == std::string::npos && !parse_number(text.substr(text.find_last_of(",; \t") + 1));
    return text.ends_with("empty") || only_header ? Layer() : segments_in(Table(file), fields);
  }
  const bool has_polygons = std::any_of(layers[0].features.begin(), layers[0].features.end(),
                                        [](const Feature& feature) { return !feature.polygons.empty(); });
  auto layer = layer_with(
      std::move(layers), [](const Feature& feature) { return !feature.lines.empty(); }, file.name);
  if (!layer && has_polygons) fail("{} holds polygons, and no lines. For those, use {}", file.name, spelt("window"));
  return layer ? std::move(*layer) : Layer();
}

std::vector<Point> segment_ends(const std::vector<Feature>& features) {
  std::vector<Point> ends;
  for (const Feature& feature : features) {
    for (const auto& line : feature.lines) {
      for (std::size_t k = 1; k < line.size(); ++k) ends.insert(ends.end(), {line[k - 1], line[k]});
    }
  }
  return ends;
}

}  // namespace marklab
