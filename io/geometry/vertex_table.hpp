#pragma once

// Reads a window from a table with one vertex in each row. Such tables have no standard way to say where one ring ends
// and the next begins, so several signs are accepted.

#include "io/formats/layer.hpp"

namespace marklab {

/// Returns a feature for each ring. A ring ends where it closes, at a row of missing values, at a new header, or where
/// a column such as `ring` changes. It also ends where any other column changes, a count starts again, or a row is
/// blank, provided that each piece then encloses an area. Throws InputError if the coordinates cannot be found or read.
Layer read_vertex_table(const File& file);

}  // namespace marklab
