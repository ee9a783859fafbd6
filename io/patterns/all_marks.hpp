#pragma once

// Says which columns are meant by "all the marks in the file", and adds them up for each point. If a matrix is joined
// to the table, they are the matrix's marks. A table by itself has them among other columns, so they must be told
// apart.

#include <set>
#include <vector>

#include "io/matrix/matrix_survey.hpp"
#include "io/tables/table.hpp"

namespace marklab {

/// Returns the table's own columns that hold numbers in these rows, apart from those that are `reserved`, and those
/// that seem to name, place or size the points. If most are a panel of counts, only those are returned. Throws
/// InputError if a column has a spoilt number.
std::vector<Marks> measured_columns(const Table& table, const std::vector<std::size_t>& rows,
                                    const std::set<std::size_t>& reserved);

/// Each point's sum of all marks, in which a missing value counts as 0.
struct MarkTotals {
  std::vector<double> by_row;  ///< Each row of the table has a value. Only those of the chosen rows have a meaning.
  std::size_t marks = 0;       ///< This many marks were added up.
};

/// The survey must be that of the table's joined matrix.
MarkTotals totals_of_matrix(const Table& table, const MatrixSurvey& survey);

/// Adds up the `measured_columns`.
MarkTotals totals_of_columns(const Table& table, const std::vector<std::size_t>& rows,
                             const std::vector<Marks>& columns);

/// Does whichever of those two suits the table. A matrix is read once, and is not kept.
MarkTotals totals_of_marks(const Table& table, const std::vector<std::size_t>& rows,
                           const std::set<std::size_t>& reserved);

/// Returns whether a size is the word "total", and the table has no column of its own with that name.
bool stands_for_total(const Table& table, const std::string& size);

/// Throws InputError if a total would be that of fewer than two marks. `option` is what asked for it, already spelt.
void require_several_marks(const Table& table, std::size_t marks, const std::string& option);

}  // namespace marklab
