#pragma once

// Writes a comparison of groups for programs to read, as rows or as JSON.

#include "present/comparison_result.hpp"
#include "present/data/data_table.hpp"

namespace marklab {

/// Returns a row for each test, pair of groups and distance. A test that failed has no rows.
DataTable comparison_rows(const ComparisonResult& result);

std::string comparison_json(const ComparisonResult& result);

}  // namespace marklab
