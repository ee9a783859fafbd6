#pragma once

// Reports the rows of a table whose role had to be guessed: a row of units, and rows that start with a comment sign.

#include <string>

#include "io/checks/reading_doubt.hpp"
#include "io/tables/hash_rows.hpp"
#include "io/tables/table_header.hpp"

namespace marklab {

/// `layout`, `header` and `data` must have been found from `rows`.
ReadingDoubts doubts_about_layout(const std::string& file, const Rows& rows, const TableLayout& layout,
                                  const TableHeader& header, const DataRows& data);

}  // namespace marklab
