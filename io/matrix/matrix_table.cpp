#include "io/matrix/matrix_table.hpp"

#include <algorithm>
#include <set>

#include "core/base/error.hpp"
#include "io/read/cell_values.hpp"
#include "io/read/column_names.hpp"
#include "io/read/table_values.hpp"

namespace marklab {
namespace {

bool holds_names(const Table& table, std::size_t column) {
  std::set<std::string_view> seen;
  for (std::size_t row = 0; row < table.size(); ++row) {
    if (!seen.insert(table.cell(row, column)).second ||
        (is_number(table.cell(row, column)) && table.cell(row, column).find_first_of(".,") != std::string_view::npos))
      return false;
  }
  return true;
}

/// R and pandas may put the numbers of the rows first, without a heading.
bool only_counts_rows(const Table& table) {
  for (std::size_t row = 0; row < table.size(); ++row) {
    if (table.cell(row, 0) != std::to_string(row + (table.cell(0, 0) == "0" ? 0 : 1))) return false;
  }
  return table.columns()[0].empty();
}

std::size_t key_column(const Table& table, const std::vector<std::string>& keys) {
  std::set<std::string> wanted;
  for (const std::string& key : keys) wanted.insert(fold_name(key));
  wanted.erase("");
  if (!only_counts_rows(table) && (is_word(table.cell(0, 0)) || wanted.contains(fold_name(table.columns()[0]))) &&
      holds_names(table, 0))
    return 0;
  for (std::size_t column = 1; column < table.columns().size(); ++column) {
    if (wanted.contains(fold_name(table.columns()[column])) && holds_names(table, column)) return column;
  }
  return only_counts_rows(table) && is_word(table.cell(0, 1)) && holds_names(table, 1) ? 1 : 0;
}

std::vector<Marks> marks_in_columns(const Table& table, const std::vector<std::size_t>& columns,
                                    const std::vector<std::size_t>& chosen) {
  std::vector<Marks> found;
  const auto rows = table.all_rows();
  for (const std::size_t mark : chosen) {
    Marks& marks = found.emplace_back(TableValues(table, columns[mark]).marks(rows, false));
    if (!marks.is_categorical() && marks.is_finite() &&
        2 * std::count(marks.values.begin(), marks.values.end(), 0) > std::ssize(rows))
      marks.make_sparse();
  }
  return found;
}

std::vector<Marks> marks_in_rows(const Table& table, const std::vector<std::size_t>& columns,
                                 const std::vector<std::size_t>& chosen) {
  MarkCollector collector(table.size(), columns.size(), MarkMatrix::kColumns, chosen);
  for (std::size_t point = 0; point < columns.size(); ++point) {
    const auto values = table.numbers(columns[point], chosen);
    for (std::size_t k = 0; k < chosen.size(); ++k) collector.add(chosen[k], point, values[k]);
  }
  return collector.finish();
}

}  // namespace

MarkMatrix read_matrix_table(const File& file, TableOptions options, const std::vector<std::string>& keys) {
  options.is_matrix = true;
  const auto table = std::make_shared<const Table>(file, options);
  const std::size_t key = key_column(*table, keys);
  MarkMatrix matrix{.source = file.name, .key = table->columns()[key], .notes = table->notes()};
  auto& [rows, others] = matrix.sides;
  for (std::size_t row = 0; row < table->size(); ++row) rows.names.emplace_back(table->cell(row, key));
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < table->columns().size(); ++column) {
    if (column == key || table->columns()[column].empty()) continue;
    columns.push_back(column);
    others.names.push_back(table->columns()[column]);
  }
  if (columns.empty()) fail("{} has no named column beside its names", file.name);
  rows.size = rows.names.size();
  others.size = columns.size();
  matrix.read = [=](MarkMatrix::Axis points, const std::vector<std::size_t>& chosen) {
    return (points == MarkMatrix::kRows ? marks_in_columns : marks_in_rows)(*table, columns, chosen);
  };
  return matrix;
}

}  // namespace marklab
