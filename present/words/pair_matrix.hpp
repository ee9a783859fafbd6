#pragma once

// Shows the tests of several pairs of marks as matrices, with first marks in the rows and second marks in the columns.

#include "present/data/text_table.hpp"
#include "present/pattern_result.hpp"

namespace marklab {

/// Returns a matrix of adjusted p-values for each statistic and weighting. The list is empty unless the result has
/// several pairs of marks.
std::vector<TextTable> pair_matrices(const PatternResult& result);

}  // namespace marklab
