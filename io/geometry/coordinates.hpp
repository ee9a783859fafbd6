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

/// Those that are named, or else those that plainly are. Unless the georeference has been told of them, refuses names
/// that say degrees.
Coordinates find_coordinates(const Table& table, const std::string& x, const std::string& y,
                             const Georeference& georeference);

/// A warning if they are a guess, and their names could be those of sizes; otherwise empty.
std::string doubt_about_names(const Table& table, const Coordinates& coordinates);

/// Refuses coordinates within quadrats or fields of view, if other columns have those of the whole: columns that span
/// more, and differ from these by a few offsets that many points share.
void require_whole_coordinates(const Table& table, const Coordinates& coordinates,
                               const std::vector<std::size_t>& rows);

}  // namespace marklab
