#pragma once

// A label that is merged over several rows of a spreadsheet may reach us only in the first of them. A condition on that
// label then chooses one row and misses the others.

#include <vector>

#include "io/checks/reading_doubt.hpp"
#include "io/tables/table.hpp"

namespace marklab {

/// Returns a doubt if `column` is blank just below the `chosen` rows, and merged cells are a likely cause.
ReadingDoubts doubts_about_merged_cells(const Table& table, std::size_t column, const std::vector<std::size_t>& chosen);

}  // namespace marklab
