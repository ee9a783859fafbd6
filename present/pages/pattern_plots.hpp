#pragma once

#include <string>
#include <vector>

#include "present/pages/plot.hpp"
#include "present/pattern_result.hpp"

namespace marklab {

/// The points in their window: sized by a number, or coloured by category. `signed_values` are sized by their
/// distance from 0, and coloured by their sign.
Plot plot_points(const Dataset& data, const Marks& marks, const std::string& title, bool signed_values = false);

/// The points, coloured by a value.
Plot plot_point_values(const Dataset& data, const std::vector<double>& values, const std::string& title,
                       const std::string& scale_name);

Plot plot_map(const Dataset& data, const Grid& grid, const std::vector<double>& values, const std::string& title,
              const std::string& scale_name);

/// The points, of which those with a side, "above" or "below", are picked out.
Plot plot_sides(const Dataset& data, const std::vector<std::string>& sides, const std::string& title);

Axis axis_for(const std::string& name, const Envelope& envelope);
Plot plot_envelope(const std::string& title, const Envelope& envelope, const std::vector<double>& r, const Axis& y,
                   const EnvelopePlan& settings);

/// One mark's statistic in its envelopes, the homogeneous curve first.
std::vector<Plot> plot_envelopes(const PatternResult& result, std::size_t mark, const std::string& statistic);

std::string envelope_caption(const Plan& plan);

}  // namespace marklab
