#include "io/geometry/tracing.hpp"

#include <array>
#include <map>

#include "core/base/error.hpp"
#include "io/checks/flattening.hpp"

namespace marklab {

std::optional<Layer> traced_lines(const Table& table) {
  const auto& tracing = table.recognised();
  if (!tracing || std::string_view(tracing->known->name) != kSwc || !tracing->z) return std::nullopt;
  const auto rows = table.all_rows();
  const auto numbers_of = [&](std::size_t column) {
    auto values = table.numbers(column, rows);
    for (const std::size_t row : rows) {
      if (std::isnan(values[row])) fail("{}: the node lacks this value", table.place(row, column));
    }
    return values;
  };
  // A remark may have given the columns other names, but they are then in the usual order.
  const std::size_t parent_column = table.find_column("parent").value_or(tracing->known->columns.size() - 1);
  const auto ids = numbers_of(table.find_column("id").value_or(0));
  const auto parents = numbers_of(parent_column);
  const std::array axes{numbers_of(tracing->x), numbers_of(tracing->y), numbers_of(*tracing->z)};
  std::map<double, Point> nodes;
  Box extent;
  for (const std::size_t row : rows) {
    if (!nodes.try_emplace(ids[row], Point{axes[0][row], axes[1][row]}).second)
      fail("{}, row {}: an earlier node has the number {} too", table.name(), table.line(row), ids[row]);
    extent.extend({axes[0][row], axes[1][row], axes[2][row]});
  }
  Layer layer{.features = {Feature()}};
  for (const std::size_t row : rows) {
    if (parents[row] < 0) continue;
    if (!nodes.contains(parents[row]))
      fail("{}: no node has the number {}", table.place(row, parent_column), parents[row]);
    // A step straight up or down has no length in the plane.
    if (nodes[parents[row]] != nodes[ids[row]])
      layer.features[0].lines.push_back({nodes[parents[row]], nodes[ids[row]]});
  }
  if (has_depth(extent)) layer.doubts.emplace_back(reading_doubt::FlattenedNetwork{table.name()});
  return layer;
}

}  // namespace marklab
