#include "io/matrix/mark_matrix.hpp"

#include <algorithm>

#include "core/base/error.hpp"
#include "core/base/memory.hpp"
#include "io/formats/cell_values.hpp"

namespace marklab {

std::string point_name(const std::vector<std::string_view>& cells) {
  std::string name;
  for (const std::string_view& cell : cells) {
    const bool is_whole = cell.ends_with(".0") && cell.find_first_not_of("0123456789") == cell.size() - 2;
    name.append(&cell == cells.data() ? "" : "\t")
        .append(with_plain_date(cell.substr(0, cell.size() - (is_whole ? 2 : 0))));
  }
  return name;
}

bool counts_rows(const std::vector<std::string>& names) {
  for (std::size_t row = 0; row < names.size(); ++row) {
    if (names[row] != std::to_string(row + (names[0] == "0" ? 0 : 1))) return false;
  }
  return true;
}

MarkCollector::MarkCollector(std::size_t rows, std::size_t columns, MarkMatrix::Axis points,
                             const std::vector<std::size_t>& chosen)
    : points_are_rows_(points == MarkMatrix::kRows),
      places_(points_are_rows_ ? columns : rows, kNotChosen),
      marks_(chosen.size(), {points_are_rows_ ? rows : columns}) {
  for (std::uint32_t k = 0; k < chosen.size(); ++k) places_[chosen[k]] = k;
}

void MarkCollector::add(std::size_t row, std::size_t column, double value) {
  // The memory is checked only now and then, to keep this function cheap. An entry takes 12 bytes, and the rest is room
  // for vectors that grow by doubling.
  constexpr std::size_t kEntriesPerCheck = 1U << 24U;
  constexpr double kBytesPerEntry = 30;
  const std::uint32_t place = places_[points_are_rows_ ? column : row];
  if (place == kNotChosen || value == 0) return;
  if (++entries_ % kEntriesPerCheck == 0)
    require_memory(kBytesPerEntry * static_cast<double>(entries_), "Take fewer marks at a time");
  marks_[place].points.push_back(points_are_rows_ ? row : column);
  marks_[place].values.push_back(value);
}

std::vector<Marks> MarkCollector::finish() {
  std::vector<Marks> found(marks_.size());
  for (std::size_t k = 0; k < found.size(); ++k) {
    SparseValues& own = marks_[k];
    own.points.shrink_to_fit();
    own.values.shrink_to_fit();
    const bool is_dense =
        2 * own.points.size() > own.size ||
        std::any_of(own.values.begin(), own.values.end(), [](double value) { return !std::isfinite(value); });
    found[k].sparse = std::make_shared<const SparseValues>(std::move(own));
    if (is_dense) found[k].make_dense();
  }
  return found;
}

MarkMatrix matrix_in_memory(std::array<MarkMatrix::Side, 2> sides, std::span<const std::size_t> starts,
                            std::span<const std::uint32_t> rows, std::span<const double> values) {
  const std::size_t height = sides[0].size;
  if (starts.empty() || starts[0] != 0 || !std::is_sorted(starts.begin(), starts.end()) ||
      starts.back() != rows.size() || rows.size() != values.size() ||
      std::any_of(rows.begin(), rows.end(), [&](std::uint32_t row) { return row >= height; }))
    fail("the sparse matrix is not well formed: its starts, rows and values do not fit each other");
  for (const MarkMatrix::Side& side : sides) {
    if (!side.names.empty() && side.names.size() != side.size)
      fail("the matrix has {} names for {} {}", side.names.size(), side.size,
           &side == sides.data() ? "rows" : "columns");
  }
  return {.source = "the matrix",
          .sides = std::move(sides),
          .read = [=](MarkMatrix::Axis points, const std::vector<std::size_t>& chosen) {
            MarkCollector collector(height, starts.size() - 1, points, chosen);
            for (std::size_t column = 0; column + 1 < starts.size(); ++column) {
              for (std::size_t k = starts[column]; k < starts[column + 1]; ++k)
                collector.add(rows[k], column, values[k]);
            }
            return collector.finish();
          }};
}

}  // namespace marklab
