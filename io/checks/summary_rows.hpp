#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/pattern.hpp"
#include "io/tables/table.hpp"

// Data that reads well, but may not mean what it says.
namespace marklab {

/// Notes codes for missing values among numbers, and categories that differ only in case.
void note_suspect_marks(const Marks& marks, std::vector<std::string>& notes);

/// Among the last of `rows`, refuses one that is labelled as a mean or the like, and notes one that is set apart.
void check_last_rows(const Table& table, std::span<const std::size_t> rows, std::vector<std::string>& notes);

inline constexpr std::size_t kLongestFoot = 12;

/// Refuses a first or one of the last rows that holds the mean, median, sum or standard deviation of the others, to the
/// digits that it shows. The columns have a value for each of the rows, and the first two are the coordinates.
void check_summary_rows(const Table& table, std::span<const std::size_t> rows,
                        const std::vector<std::vector<double>>& columns, std::vector<std::string>& notes);

}  // namespace marklab
