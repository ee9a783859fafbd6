#pragma once

#include <string>
#include <vector>

#include "present/pages/plot.hpp"
#include "studies/tally.hpp"

namespace marklab {

/// The rates of one measure with their intervals, cut into panels of a readable length.
std::vector<Plot> plot_rates(const Tally& tally, const std::string& measure);

/// The rates of one measure against the parameter that has the most values, with a curve for each variant.
std::vector<Plot> plot_rate_curves(const Tally& tally, const std::string& measure);

/// The share of replicates above and below the envelope at each distance.
Plot plot_departures(const Tally& tally, std::size_t rate);

/// The distribution of a scenario's null p-values, if it has any.
std::vector<Plot> plot_null_p_values(const Tally& tally, const std::string& scenario);

}  // namespace marklab
