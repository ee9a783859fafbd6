#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/pattern.hpp"
#include "io/read/table.hpp"

// Data that reads well, but may not mean what it says.
namespace marklab {

/// Notes codes for missing values among numbers, and categories that differ only in case.
void note_suspect_marks(const Marks& marks, std::vector<std::string>& notes);

/// Among the last of `rows`, refuses one that is labelled as a mean or the like, and notes one that is set apart.
void check_last_rows(const Table& table, std::span<const std::size_t> rows, std::vector<std::string>& notes);

/// Among the last of `rows`, refuses one whose values are the mean, median, sum or standard deviation of the rows
/// above, to the digits that it shows. The columns have a value for each of the rows, and the first two are the
/// coordinates.
void refuse_summary_values(const Table& table, std::span<const std::size_t> rows,
                           const std::vector<std::vector<double>>& columns);

}  // namespace marklab
