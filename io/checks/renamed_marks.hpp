#pragma once

// A joined mark whose name is already that of a column gets a number, as in CD3-1. A user who asks for the mark by its
// old name then gets the other column.

#include <set>
#include <string>

#include "io/checks/reading_doubt.hpp"
#include "io/tables/table.hpp"

namespace marklab {

/// Returns a doubt if the old or the new name of a renamed mark is among the names of the marks that are `used`.
ReadingDoubts doubts_about_renamed_marks(const Table& table, const std::set<std::string>& used);

}  // namespace marklab
