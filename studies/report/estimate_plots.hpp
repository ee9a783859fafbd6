#pragma once

#include "present/pages/plot.hpp"
#include "studies/curve_summary.hpp"

namespace marklab {

/// For each cell and statistic: the variants' mean curves, and where there is a truth their bias and their RMSE.
std::vector<std::vector<Plot>> plot_estimates(const Design& design, const std::vector<CurveSummary>& curves);

}  // namespace marklab
