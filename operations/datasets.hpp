#pragma once

// Reads the user's table, and hands its patterns to an operation one at a time.

#include <functional>

#include "operations/pattern_options.hpp"

namespace marklab {

/// A file can hold several tables, of which the first that has the selection's columns is read.
Table read_table(const TableSource& source, const Selection& selection = {});

/// Returns the table of points, with any marks that are kept apart as further columns.
Table read_points(const DataOptions& options);

/// Calls `use` for the table's pattern, or with the option `by` for the pattern of each subset. If reading or using a
/// subset throws Untestable, the subset goes to `pass_over` instead, unless that happens to all of them. An error gets
/// the name of the table or the subset.
void for_each_dataset(const Table& table, const PatternOptions& options, const Host& host,
                      const std::function<void(Dataset)>& use,
                      const std::function<void(const SubsetFailure&)>& pass_over);

/// Does the same with a source that the caller has made from the table and the options' selection.
void for_each_dataset(const Table& table, PatternSource& source, const PatternOptions& options, const Host& host,
                      const std::function<void(Dataset)>& use,
                      const std::function<void(const SubsetFailure&)>& pass_over);

}  // namespace marklab
