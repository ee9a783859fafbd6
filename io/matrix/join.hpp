#pragma once

// Joins a matrix of marks to a table of points. A wrong join would silently give points the marks of others, so
// anything ambiguous is refused.

#include <string>

#include "io/matrix/mark_matrix.hpp"
#include "io/tables/table.hpp"

namespace marklab {

/// Appends the matrix's marks to the table as further columns. Points are matched by their names in the columns `ids`,
/// or else in the column that matches best. A matrix in memory that does not name the points is joined in order. Throws
/// InputError if no names match, if a name repeats, or if the match could be chance.
void join_marks(Table& table, MarkMatrix matrix, std::vector<std::string> ids);

/// Appends the marks of a matrix that has the table's rows along one side, in the same order. Throws InputError if
/// neither side has the right size, or if both could be the points.
void join_in_order(Table& table, MarkMatrix matrix);

}  // namespace marklab
