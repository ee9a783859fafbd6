#pragma once

#include "io/formats/layer.hpp"

namespace marklab {

/// A feature for each ring. A ring ends where it closes, at a row of missing values, at a new header, or where a column
/// such as `ring` changes. It ends too where any other column changes, a count starts again, or a row is blank, if each
/// piece then encloses an area of its own.
Layer read_vertex_table(const File& file);

}  // namespace marklab
