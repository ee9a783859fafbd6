#pragma once

// Reads a matrix of marks from an ordinary table, in text or in a workbook.

#include <string>

#include "io/matrix/mark_matrix.hpp"
#include "io/tables/table.hpp"

namespace marklab {

/// The header names one side of the matrix, and the columns that `choice` leads to name the other. The points may be on
/// either side. Throws InputError if the table cannot be read, or has only names.
MarkMatrix read_matrix_table(const File& file, TableOptions options, const KeyChoice& choice);

}  // namespace marklab
