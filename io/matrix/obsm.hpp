#pragma once

// Decides which columns of an entry of AnnData's obsm are x, y and z. The rule is the same for an .h5ad file and for an
// AnnData in Python's memory.

#include <string>
#include <utility>

#include "io/tables/table.hpp"

namespace marklab {

/// Renames the table's columns in the `range`, whose end is not part of it, and which came from `entry`. Columns whose
/// names say which axis they are become x, y and z in whatever order they stand. Otherwise two or three columns are
/// taken in their order. Any other column that has such a name gets the prefix obs_. Throws InputError if the entry has
/// no coordinates.
void name_obsm_coordinates(GivenColumns& table, std::pair<std::size_t, std::size_t> range, const std::string& entry);

/// Does the same for the columns that the Python package has named "obsm", a tab and their own name, if there are any.
void name_given_obsm_coordinates(GivenColumns& table);

}  // namespace marklab
