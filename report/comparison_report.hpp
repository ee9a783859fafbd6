#pragma once

#include "io/comparison_result.hpp"
#include "report/page.hpp"

namespace marklab {

Page comparison_report(const ComparisonResult& result, const std::string& command);

}  // namespace marklab
