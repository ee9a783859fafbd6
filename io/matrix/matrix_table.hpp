#pragma once

#include <string>

#include "io/matrix/mark_matrix.hpp"
#include "io/read/table.hpp"

namespace marklab {

/// A table with names in its header, and in its first column or else in one of `keys`.
MarkMatrix read_matrix_table(const File& file, TableOptions options, const std::vector<std::string>& keys);

}  // namespace marklab
