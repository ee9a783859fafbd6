#pragma once

// Looks for coordinates that are only offsets within quadrats, in a table that has no coordinates across the plot. All
// quadrats then lie on top of each other. A quadrat may hold just one or two points, which is too few for the check of
// stacked patterns.

#include <set>

#include "core/geometry/point.hpp"
#include "io/checks/reading_doubt.hpp"
#include "io/tables/table.hpp"

namespace marklab {

/// Returns a doubt if a column is named like a quadrat, and the points of one quadrat are hardly closer together than
/// any others. `rows` has the table's row for each of the `points`. Columns that are `taken` are not considered.
ReadingDoubts doubts_about_quadrat_offsets(const Table& table, const std::vector<std::size_t>& rows,
                                           const std::vector<Point>& points, const std::set<std::size_t>& taken);

}  // namespace marklab
