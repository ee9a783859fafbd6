#pragma once

// Warnings for a comparison of groups whose patterns differ in their number of points, where the test cannot allow for
// that by itself.

#include <string>
#include <vector>

#include "present/comparison_result.hpp"

namespace marklab {

std::vector<std::string> doubts_about_unequal_groups(const ComparisonResult& result);

}  // namespace marklab
