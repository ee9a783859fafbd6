#pragma once

// What users are told when a comparison of groups uses a statistic that follows the categories' shares.

#include <string>
#include <vector>

#include "present/comparison_result.hpp"

namespace marklab {

/// Says that the statistic responds to shares alone, and which one to use for the arrangement. It is empty for a
/// statistic that does not follow the shares.
std::string caveat_about_shares(const Statistic& statistic);

/// A warning for each mark and statistic whose categories have different shares in the groups.
std::vector<std::string> doubts_about_shares(const ComparisonResult& result);

}  // namespace marklab
