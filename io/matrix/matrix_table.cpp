#include "io/matrix/matrix_table.hpp"

#include <algorithm>

#include "core/base/error.hpp"
#include "io/formats/cell_values.hpp"
#include "io/matrix/point_keys.hpp"
#include "io/tables/table_values.hpp"

namespace marklab {
namespace {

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

bool is_all_words(const Table& table, std::size_t column) {
  for (std::size_t row = 0; row < table.size(); ++row) {
    if (is_number(table.cell(row, column))) return false;
  }
  return true;
}

std::vector<Marks> marks_in_rows(const Table& table, const std::vector<std::size_t>& columns,
                                 const std::vector<std::size_t>& chosen) {
  std::vector<SparseValues> marks(chosen.size(), {columns.size()});
  for (std::size_t point = 0; point < columns.size(); ++point) {
    // A column of words, such as the genes' descriptions, has no values.
    const auto values =
        is_all_words(table, columns[point]) ? std::vector(chosen.size(), kNaN) : table.numbers(columns[point], chosen);
    for (std::size_t k = 0; k < chosen.size(); ++k) {
      if (values[k] == 0) continue;
      marks[k].points.push_back(point);
      marks[k].values.push_back(values[k]);
    }
  }
  return as_marks(std::move(marks));
}

}  // namespace

MarkMatrix read_matrix_table(const File& file, TableOptions options, const KeyChoice& choice) {
  options.is_matrix = true;
  const auto table = std::make_shared<const Table>(file, options);
  const auto keys = find_keys(*table, choice);
  MarkMatrix matrix{.source = file.name, .doubts = table->doubts()};
  name_rows(matrix, table, keys);
  MarkMatrix::Side& others = matrix.sides[1];
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < table->columns().size(); ++column) {
    if (std::count(keys.begin(), keys.end(), column) > 0 || table->columns()[column].empty()) continue;
    columns.push_back(column);
    others.names.push_back(table->columns()[column]);
  }
  if (columns.empty()) fail("{} has no named column beside its names", file.name);

  others.size = columns.size();
  matrix.read_columns = [=](MarkMatrix::Axis points, const std::vector<std::size_t>& chosen) {
    return (points == MarkMatrix::kRows ? marks_in_columns : marks_in_rows)(*table, columns, chosen);
  };
  return matrix;
}

}  // namespace marklab
