#pragma once

// Finds the columns of a table that hold x and y, for points and for the vertices of a window. The search goes by names
// alone. The checks in io/checks/coordinate_columns.hpp then ask whether the choice is believable.

#include <string>
#include <vector>

#include "io/geometry/georeference.hpp"
#include "io/tables/table_values.hpp"

namespace marklab {

struct Coordinates {
  TableValues x;
  TableValues y;
  bool is_guess = false;  ///< The columns were chosen by their names, and not by the user or a geometry.
};

/// Returns the columns or formulas that `x` and `y` name. Where one is empty, a column is found whose name plainly says
/// x or y. Throws InputError if no pair of columns fits, or if several do.
Coordinates find_coordinates(const Table& table, const std::string& x, const std::string& y,
                             const Georeference& georeference);

/// Returns the options that name these two columns as x and y, as the user would type them.
std::string spelt_coordinates(const std::string& x, const std::string& y);

}  // namespace marklab
