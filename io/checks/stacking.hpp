#pragma once

#include <set>

#include "core/geometry/point.hpp"
#include "io/checks/reading_doubt.hpp"
#include "io/tables/table.hpp"

namespace marklab {

/// The column that seems to part several images, plots or censuses which lie on top of each other. Its values cover the
/// same ground, and one of these holds: the same places recur between its values; or it comes in blocks of rows, and
/// either the points' numbers recur between the blocks, or its name is that of a unit of sampling.
ReadingDoubts doubts_about_stacking(const Table& table, const std::vector<std::size_t>& rows,
                                    const std::vector<Point>& points, const std::set<std::size_t>& taken);

}  // namespace marklab
