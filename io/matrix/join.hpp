#pragma once

#include <string>

#include "io/matrix/mark_matrix.hpp"
#include "io/tables/table.hpp"

namespace marklab {

/// Makes the matrix's marks further columns of the table. Its points are found by their names, in the columns `ids` or
/// else in the one that has them; a matrix without such names goes by their order.
void join_marks(Table& table, MarkMatrix matrix, const std::vector<std::string>& ids);

/// The same for a matrix that has the table's rows along one side, in their order.
void join_in_order(Table& table, MarkMatrix matrix);

}  // namespace marklab
