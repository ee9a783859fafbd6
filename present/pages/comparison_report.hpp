#pragma once

// The HTML report of a comparison of groups: its findings, a figure for each test, and its methods.

#include "present/comparison_result.hpp"
#include "present/pages/page.hpp"

namespace marklab {

Page comparison_report(const ComparisonResult& result);

}  // namespace marklab
