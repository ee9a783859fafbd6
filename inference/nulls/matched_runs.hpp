#pragma once

// Counts grow with a cell's size, and large cells lie together, so a plain shuffle finds a pattern in every gene. A
// matched shuffle moves a mark only between points of nearly the same size. It assumes no model for the counts.

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace marklab {

/// In place of a column, this name stands for each point's sum of all marks, unless a column has the name.
inline constexpr std::string_view kTotalOfMarks = "total";

/// Sorts the points by size, cuts them into short runs, and returns each point's run. The runs count from 0 in rising
/// order of size. Points of equal size share a run, so the order of the rows does not matter. No size may be NaN.
///
/// If the points are one of several groups whose tests are added up, `sizes_of_all` has the sizes of all groups, in
/// rising order. A run then spans only a small part of those, however few points the group has.
std::vector<std::uint32_t> matched_runs(const std::vector<double>& sizes, std::span<const double> sizes_of_all = {});

}  // namespace marklab
