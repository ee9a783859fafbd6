#pragma once

// Finds the keys of a second table, which are the columns that name its points.

#include <string>
#include <vector>

#include "io/matrix/mark_matrix.hpp"
#include "io/tables/table.hpp"

namespace marklab {

/// Returns the columns that the user named, or the usual ones of a known export. Otherwise it looks for one column of
/// distinct names, and prefers the first column or one whose heading the table of points has too. If it finds none, it
/// returns the first column.
std::vector<std::size_t> find_keys(const Table& table, const KeyChoice& choice);

/// Returns whether the column's cells are all different, and none is a number with decimals.
bool holds_names(const Table& table, std::size_t column);

/// Returns the `point_name` of each row, made from its cells in these columns.
std::vector<std::string> point_names(const Table& table, const std::vector<std::size_t>& columns);

/// Sets the matrix's row names and `keys` from these columns of the table.
void name_rows(MarkMatrix& matrix, std::shared_ptr<const Table> row_table, const std::vector<std::size_t>& keys);

}  // namespace marklab
