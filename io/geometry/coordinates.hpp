#pragma once

#include <string>
#include <vector>

#include "io/geometry/georeference.hpp"
#include "io/tables/table_values.hpp"

namespace marklab {

struct Coordinates {
  TableValues x;
  TableValues y;
  bool is_guess = false;  ///< Neither the user nor a geometry said which they are.
};

/// Those that are named, or else those that plainly are.
Coordinates find_coordinates(const Table& table, const std::string& x, const std::string& y,
                             const Georeference& georeference);

/// Returns the options that name these two columns as x and y, as the user would type them.
std::string spelt_coordinates(const std::string& x, const std::string& y);

}  // namespace marklab
