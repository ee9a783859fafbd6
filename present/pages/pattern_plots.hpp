#pragma once

// The plots of one pattern: its points, its maps, and its curves in their envelopes. Of a very large pattern only some
// points are drawn, and the legend says so.

#include <string>
#include <vector>

#include "present/pages/plot.hpp"
#include "present/pattern_result.hpp"

namespace marklab {

// In the title of a plot, longer names are shortened to these widths, so that the rest of the title still fits.
inline constexpr std::size_t kMarkWidthInTitle = 50;
inline constexpr std::size_t kStatisticWidthInTitle = 40;

/// Plots the points in their space, sized by a number or coloured by a category. With `signed_values` they are sized by
/// their distance from 0, and coloured by their sign.
Plot plot_points(const Dataset& data, const Marks& marks, const std::string& title, bool signed_values = false);

Plot plot_unmarked_points(const Dataset& data);

/// Plots the points, each coloured by its value.
Plot plot_point_values(const Dataset& data, const std::vector<double>& values, const std::string& title,
                       const std::string& scale_name);

Plot plot_map(const Dataset& data, const Grid& grid, const std::vector<double>& values, const std::string& title,
              const std::string& scale_name);

/// Plots the points, and picks out each point whose side is "above" or "below". The other sides must be empty.
Plot plot_sides(const Dataset& data, const std::vector<std::string>& sides, const std::string& title);

/// Returns an axis that holds the observed curve and its band.
Axis axis_for(const std::string& name, const Envelope& envelope);
Plot plot_envelope(const std::string& title, const Envelope& envelope, const std::vector<double>& r, const Axis& y,
                   const EnvelopePlan& plan);

/// Plots one mark's statistic in its envelope for each weighting, the homogeneous first. The plots share their axes.
std::vector<Plot> plot_envelopes(const PatternResult& result, std::size_t mark, const std::string& statistic);

std::string envelope_caption(const Plan& plan);

}  // namespace marklab
