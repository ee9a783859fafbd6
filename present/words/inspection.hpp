#pragma once

// Tells what marklab makes of a file.

#include <string>
#include <vector>

#include "io/patterns/inspection.hpp"

namespace marklab {

const char* name_of(ColumnSummary::Kind kind);

/// Returns a sentence for each doubt. One that several subsets share is told once.
std::vector<std::string> warnings_of(const Inspection& inspection);

/// Returns "x", "y" or "z" if the column is that coordinate, and otherwise "".
std::string axis_of(const Inspection& inspection, const ColumnSummary& column);

/// `next` is the command to try, as the user would type it.
std::string inspection_text(const Inspection& inspection, const std::string& next);

}  // namespace marklab
