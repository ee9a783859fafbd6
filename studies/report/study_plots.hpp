#pragma once

// The plots of a study's rejection rates, for its report. A measure is "power" or "type-i-error". Rates are shown in
// per cent, with their 95% Wilson intervals. A function returns an empty list if there is nothing to plot.

#include <string>
#include <vector>

#include "present/pages/plot.hpp"
#include "studies/tally.hpp"

namespace marklab {

/// Plots the rates of one measure, with a row for each cell, statistic and variant. Many rows are split into panels.
std::vector<Plot> plot_rates(const Tally& tally, const std::string& measure);

/// Plots each scenario's rates of one measure against the parameter that has the most values. There is a curve for each
/// variant or, with only one variant, for each combination of the other parameters.
std::vector<Plot> plot_rate_curves(const Tally& tally, const std::string& measure);

/// Plots, for each of these rates, the shares of its replicates that are above and below the envelope at each distance.
std::vector<Plot> plot_departures(const Tally& tally, const std::vector<std::size_t>& rates);

/// Plots the distribution of the p-values of each scenario's null marks, with a line for each variant and weighting.
std::vector<Plot> plot_null_p_values(const Tally& tally);

}  // namespace marklab
