#pragma once

// Looks for points that fill a volume, but were read without their third coordinate. Points that lie above each other
// then become close pairs. The heights of a terrain are no such case, since neighbours there have much the same height.

#include <set>

#include "io/checks/reading_doubt.hpp"
#include "io/geometry/coordinates.hpp"

namespace marklab {

/// Returns whether a tracing with this extent is too deep to be taken as flat.
bool has_depth(const Box& extent);

/// Returns the column that would be z beside these coordinates, if there is one.
std::optional<std::size_t> column_of_depths(const Table& table, const Coordinates& coordinates);

/// Returns a doubt if that column is not `taken` for another use, and parts points that are neighbours in the plane.
/// `rows` has the table's row for each of the `points`.
ReadingDoubts doubts_about_flattening(const Table& table, const Coordinates& coordinates,
                                      const std::vector<std::size_t>& rows, const std::vector<Point>& points,
                                      const std::set<std::size_t>& taken);

}  // namespace marklab
