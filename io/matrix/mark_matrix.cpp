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

void MarkMatrix::scan(Axis along, const std::vector<std::size_t>& chosen, const EntrySink& sink) const {
  EntryStream stream(sides.at(1 - along).size, along == kRows, chosen, sink);
  if (write_entries) write_entries(stream);
  constexpr std::size_t kColumnsAtOnce = 256;
  for (std::size_t first = 0; read_columns && first < chosen.size(); first += kColumnsAtOnce) {
    const auto some = std::span(chosen).subspan(first, std::min(kColumnsAtOnce, chosen.size() - first));
    const std::vector<Marks> columns = read_columns(along, {some.begin(), some.end()});
    for (std::size_t k = 0; k < some.size(); ++k) {
      const auto values = columns[k].all_values();
      for (std::size_t point = 0; point < values.size(); ++point) {
        const double value = columns[k].is_categorical() ? kNaN : values[point];
        along == kRows ? stream.add(point, some[k], value) : stream.add(some[k], point, value);
      }
    }
  }
  stream.finish();
}

std::vector<Marks> MarkMatrix::read(Axis along, const std::vector<std::size_t>& chosen) const {
  if (read_columns) return read_columns(along, chosen);
  // The memory is checked only now and then, since the check is slow. An entry takes 12 bytes, and the rest is room for
  // vectors that grow by doubling.
  constexpr std::size_t kEntriesPerCheck = 1U << 24U;
  constexpr double kBytesPerEntry = 30;
  std::vector<SparseValues> marks(chosen.size(), {sides.at(along).size});
  std::size_t count = 0;
  scan(along, chosen, [&](std::span<const MatrixEntry> entries) {
    for (const auto& [point, mark, value] : entries) {
      if (++count % kEntriesPerCheck == 0)
        require_memory(kBytesPerEntry * static_cast<double>(count), "Take fewer marks at a time");
      marks[mark].points.push_back(point);
      marks[mark].values.push_back(value);
    }
  });
  return as_marks(std::move(marks));
}

std::vector<Marks> as_marks(std::vector<SparseValues> columns) {
  std::vector<Marks> found(columns.size());
  for (std::size_t k = 0; k < found.size(); ++k) {
    SparseValues& own = columns[k];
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
  return {.source = "the matrix", .sides = std::move(sides), .write_entries = [=](EntryStream& stream) {
            for (std::size_t column = 0; column + 1 < starts.size(); ++column) {
              for (std::size_t k = starts[column]; k < starts[column + 1]; ++k) stream.add(rows[k], column, values[k]);
            }
          }};
}

}  // namespace marklab
