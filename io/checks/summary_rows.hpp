#pragma once

// Looks for rows of means or totals, which people often add to a spreadsheet, and which would be read as points. A row
// that surely is a summary is refused, and a row that only might be one raises a doubt.

#include <span>
#include <vector>

#include "io/checks/reading_doubt.hpp"
#include "io/tables/table.hpp"

namespace marklab {

/// Looks at the labels of the last few `rows`. Throws InputError for a label such as "mean". Returns doubts about short
/// labels such as "sd", and about last rows that a gap parts from the others.
ReadingDoubts doubts_about_last_rows(const Table& table, std::span<const std::size_t> rows);

/// The values of this many rows at the foot of a table are checked. Each further row costs another pass over the table.
inline constexpr std::size_t kMostSummaryRows = 12;

/// Throws InputError if the first row or one of the last rows holds the mean, median, sum or standard deviation of the
/// others, to the digits that it shows. It also throws if a row with a word among numbered rows comes near a summary,
/// and returns a doubt if the last row merely has such a word. Each of the `columns` has a value for each of the
/// `rows`, and the first two are the coordinates.
ReadingDoubts doubts_about_summary_rows(const Table& table, std::span<const std::size_t> rows,
                                        const std::vector<std::vector<double>>& columns);

}  // namespace marklab
