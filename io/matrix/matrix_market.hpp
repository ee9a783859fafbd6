#pragma once

// Reads marks from a Matrix Market file, as 10x Genomics and others write it. The format has no names, so those of the
// points and the marks come from files beside it.

#include <optional>
#include <string>

#include "io/matrix/mark_matrix.hpp"

namespace marklab {

/// Returns nothing unless the path leads to a Matrix Market file, perhaps compressed with gzip, or to a folder with a
/// matrix.mtx. The entries are read again whenever marks are asked for. Throws InputError if a folder has no matrix, if
/// the header is malformed, or if the names are missing or do not fit.
std::optional<MarkMatrix> read_matrix_market(const std::string& path);

}  // namespace marklab
