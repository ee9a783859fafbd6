#pragma once

// Counts grow with a cell's size. If large cells lie together, every gene then has a pattern that says nothing about
// the gene. These checks find marks that follow the size, so that the user can be told to match for it.

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/pattern.hpp"
#include "io/checks/reading_doubt.hpp"
#include "io/tables/table.hpp"

namespace marklab {

/// Fewer columns of whole numbers than this are more likely measurements, such as diameters and ages, than a panel.
inline constexpr std::size_t kLeastMarksOfPanel = 5;

/// Returns whether the whole name says area, volume or total count, as "Cell: Area µm^2" and "nCount_RNA" do.
bool names_a_size(const std::string& name);

/// Returns whether a name that says size does so as a total of counts.
bool names_a_total(const std::string& name);

/// Returns whether every value that is not missing is a whole number of at least 0.
bool are_counts(std::span<const double> values);

/// Returns the table's own columns that are named as sizes and hold numbers in all these rows. Total counts come first.
std::vector<Marks> size_columns(const Table& table, const std::vector<std::size_t>& rows);

/// Warns if many of the marks are counts that rise with their total, or with a column of sizes. The marks have a value
/// for each of the rows.
ReadingDoubts doubts_about_size_effects(const Table& table, const std::vector<std::size_t>& rows,
                                        const std::vector<Marks>& marks);

}  // namespace marklab
