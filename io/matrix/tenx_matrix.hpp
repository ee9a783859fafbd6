#pragma once

// Reads the .h5 matrix of counts that 10x Genomics' Cell Ranger, Space Ranger and Xenium write. It is one sparse matrix
// with a line for each barcode, and it has no coordinates.

#include <optional>
#include <string>

#include "io/matrix/mark_matrix.hpp"

namespace marklab {

/// The path must lead to an HDF5 file. Returns nothing unless that is such a matrix. The counts are read in pieces
/// whenever marks are asked for. Throws InputError if the file is damaged.
std::optional<MarkMatrix> read_tenx_matrix(const std::string& path);

}  // namespace marklab
