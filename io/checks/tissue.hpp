#pragma once

// Visium measures every spot of its slide, and flags those that the tissue covers in a column in_tissue. The other
// spots have next to no counts, which would give every gene a pattern.

#include <vector>

#include "io/checks/reading_doubt.hpp"
#include "io/tables/table.hpp"

namespace marklab {

/// Returns those of the rows that the table flags as off the tissue, in their order.
std::vector<std::size_t> rows_off_tissue(const Table& table, const std::vector<std::size_t>& rows);

/// Returns a doubt if some of the rows are on the tissue, and some are not.
ReadingDoubts doubts_about_tissue(const Table& table, const std::vector<std::size_t>& rows);

}  // namespace marklab
