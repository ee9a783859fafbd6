#pragma once

#include "io/comparison_result.hpp"
#include "io/write/text_table.hpp"

namespace marklab {

/// A row for each test, pair of groups and distance.
TextTable comparison_rows(const ComparisonResult& result);

std::string comparison_json(const ComparisonResult& result);

}  // namespace marklab
