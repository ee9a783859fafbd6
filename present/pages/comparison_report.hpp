#pragma once

#include "present/comparison_result.hpp"
#include "present/pages/page.hpp"

namespace marklab {

Page comparison_report(const ComparisonResult& result);

}  // namespace marklab
