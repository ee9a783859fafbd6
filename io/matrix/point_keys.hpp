#pragma once

#include <string>
#include <vector>

#include "io/matrix/mark_matrix.hpp"
#include "io/tables/table.hpp"

namespace marklab {

/// The columns that name a second table's points. Its first holds their own names, or the rows' numbers.
std::vector<std::size_t> find_keys(const Table& table, const KeyChoice& choice);

/// For each row, from its cells in these columns.
std::vector<std::string> point_names(const Table& table, const std::vector<std::size_t>& columns);

/// Names the matrix's rows by those of the table.
void name_rows(MarkMatrix& matrix, const Table& table, const std::vector<std::size_t>& keys);

}  // namespace marklab
