#pragma once

#include "present/comparison_result.hpp"
#include "present/data/data_table.hpp"

namespace marklab {

/// A row for each test, pair of groups and distance.
DataTable comparison_rows(const ComparisonResult& result);

std::string comparison_json(const ComparisonResult& result);

}  // namespace marklab
