#pragma once

// The plots of the curves that a study has kept, for its report. They show how well an estimator does: its mean curve
// and, if the scenario gives a `truth`, its bias and its root mean square error (RMSE).

#include "present/pages/plot.hpp"
#include "studies/curve_summary.hpp"

namespace marklab {

/// Returns a figure for each cell, statistic and measure, with a curve for each variant and weighting. A figure is a
/// list of panels: the mean, and with a truth also the bias and the RMSE. Many curves are split over several figures.
std::vector<std::vector<Plot>> plot_estimates(const Design& design, const std::vector<CurveSummary>& curves);

}  // namespace marklab
