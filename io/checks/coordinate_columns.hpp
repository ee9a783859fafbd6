#pragma once

// Checks that the columns which were taken for x and y really are the points' places, in a unit of length. Names and
// values are doubted mostly when marklab guessed the columns, since a user who names them has settled the matter.

#include <vector>

#include "core/space/space.hpp"
#include "io/checks/reading_doubt.hpp"
#include "io/geometry/coordinates.hpp"

namespace marklab {

/// Throws InputError if the name or the unit of either column says degrees, longitude or latitude.
void refuse_degree_names(const Table& table, const Coordinates& coordinates);

/// Returns whether the x column's name or its row of units holds a word such as "m" or "px".
bool states_a_unit(const Table& table, const Coordinates& coordinates);

/// Returns a doubt if the columns were guessed, and their names could be those of sizes. Points that fill the space
/// which the user gave dispel the doubt. `given_space` is null if the space was fitted to the points.
ReadingDoubts doubts_about_coordinate_names(const Table& table, const Coordinates& coordinates,
                                            const std::vector<Point>& points, const Space* given_space);

/// Throws InputError if guessed coordinates seem to be measured within quadrats or fields of view, while other columns
/// hold the coordinates across all of them. Such columns span more, and differ from the guessed ones by a few offsets
/// that many points share.
void require_whole_coordinates(const Table& table, const Coordinates& coordinates,
                               const std::vector<std::size_t>& rows);

}  // namespace marklab
