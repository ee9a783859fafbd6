#pragma once

#include <optional>
#include <string>

#include "io/matrix/mark_matrix.hpp"

namespace marklab {

/// Nothing unless the path is that of a Matrix Market file, perhaps compressed with gzip, or of a folder with one.
/// Its names are in files beside it. Its entries are read line by line, whenever marks are asked for.
std::optional<MarkMatrix> read_matrix_market(const std::string& path);

}  // namespace marklab
