#pragma once

// Looks for a table that stacks several images, plots, censuses or frames of a film in one frame of coordinates. Read
// as one pattern, such a table pairs points that never were neighbours.

#include <set>

#include "core/geometry/point.hpp"
#include "io/checks/reading_doubt.hpp"
#include "io/tables/table.hpp"

namespace marklab {

/// Returns a doubt that names the column which seems to part the stacked patterns. The column's values must cover the
/// same ground, and there must be one further sign: the same places recur between its values, the points' numbers recur
/// between its runs of rows, or it is named like a unit of sampling. `rows` has the table's row for each of the
/// `points`. Columns that are `taken` for another use are not considered.
ReadingDoubts doubts_about_stacking(const Table& table, const std::vector<std::size_t>& rows,
                                    const std::vector<Point>& points, const std::set<std::size_t>& taken);

}  // namespace marklab
