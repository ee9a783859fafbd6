#pragma once

// Heat maps of a study's rates, which show all combinations of several parameters at a glance.

#include <string>
#include <vector>

#include "present/pages/plot.hpp"
#include "studies/tally.hpp"

namespace marklab {

/// Returns a panel for each test of each scenario in which several parameters vary. The parameter with the most values
/// runs across, and each combination of the others has a row. All panels have the same colours.
std::vector<Plot> plot_heat_maps(const Tally& tally, const std::string& measure);

}  // namespace marklab
