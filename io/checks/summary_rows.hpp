#pragma once

#include <span>
#include <vector>

#include "io/checks/reading_doubt.hpp"
#include "io/tables/table.hpp"

namespace marklab {

/// Among the last of `rows`, refuses one that is labelled as a mean or the like, and notes one that is set apart.
ReadingDoubts doubts_about_last_rows(const Table& table, std::span<const std::size_t> rows);

inline constexpr std::size_t kLongestFoot = 12;

/// Refuses a first or one of the last rows that holds the mean, median, sum or standard deviation of the others, to the
/// digits that it shows. The columns have a value for each of the rows, and the first two are the coordinates.
ReadingDoubts doubts_about_summary_rows(const Table& table, std::span<const std::size_t> rows,
                                        const std::vector<std::vector<double>>& columns);

}  // namespace marklab
