#pragma once

#include "present/data/text_table.hpp"
#include "present/pattern_result.hpp"

namespace marklab {

/// For each statistic and weighting, the adjusted p-values of every mark against every other; none unless there are
/// several such pairs.
std::vector<TextTable> pair_matrices(const PatternResult& result);

}  // namespace marklab
