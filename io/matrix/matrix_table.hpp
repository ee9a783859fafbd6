#pragma once

#include <string>

#include "io/matrix/mark_matrix.hpp"
#include "io/tables/table.hpp"

namespace marklab {

/// A table with names in its header, and in a column.
MarkMatrix read_matrix_table(const File& file, TableOptions options, const KeyChoice& choice);

}  // namespace marklab
