#include "studies/report/heat_maps.hpp"

#include <fmt/format.h>

#include "core/base/text.hpp"
#include "studies/report/rate_series.hpp"

namespace marklab {
namespace {

// These sizes are in pixels. A map spans the page if a usual panel has too little room for its labels and its tiles.
constexpr double kTileHeight = 26;
constexpr double kWideMapWidth = 860;
constexpr std::size_t kMostColumnsOfNarrowMap = 7;
constexpr std::size_t kLongestLabelOfNarrowMap = 18;

constexpr std::size_t kShadesInBar = 20;

/// Returns a colour between white and a blue that is light enough for black text to be read on it.
std::string heat_shade(double share) {
  const auto channel = [&](double full) { return std::lround(std::lerp(250.0, full, std::clamp(share, 0.0, 1.0))); };
  return fmt::format("#{:02x}{:02x}{:02x}", channel(58), channel(150), channel(210));
}

Plot heat_map(const Tally& tally, const ParameterSweep& sweep, const std::vector<std::size_t>& rates,
              const std::string& title, const Axis& scale) {
  const Design& design = tally.design();
  const LabelledRates rows = split_by(rates, [&](std::size_t k) { return sweep.other_values(design, k); });
  const auto row_count = static_cast<double>(rows.size());
  Frame frame{.height = kTileHeight * row_count};
  for (const double value : sweep.values) frame.columns.push_back(rounded(value));
  for (const auto& row : rows) {
    frame.rows.push_back(row.first);
    if (text_width(row.first) > kLongestLabelOfNarrowMap) frame.width = kWideMapWidth;
  }
  if (frame.columns.size() > kMostColumnsOfNarrowMap) frame.width = kWideMapWidth;

  const std::string& across = design.parameters[sweep.parameter];
  Plot plot(title, {across, -0.5, static_cast<double>(sweep.values.size()) - 0.5}, {"", 0.5 - row_count, 0.5}, frame);
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (const std::size_t k : rows[row].second) {
      const Estimate estimate = estimate_of(tally.rates()[k]);
      const auto column =
          std::lower_bound(sweep.values.begin(), sweep.values.end(), sweep.value_of(design, k)) - sweep.values.begin();
      plot.tile({static_cast<double>(column), -static_cast<double>(row)}, heat_shade(100 * estimate.value / scale.high),
                fmt::format("{:.1f}", 100 * estimate.value),
                tip_for(design.parameter_label(design.cells[design.rates[k].cell]), estimate));
    }
  }
  std::vector<std::string> shades(kShadesInBar);
  for (std::size_t k = 0; k < kShadesInBar; ++k) shades[k] = heat_shade((static_cast<double>(k) + 0.5) / kShadesInBar);
  plot.colour_bar(shades, scale);
  return plot;
}

}  // namespace

std::vector<Plot> plot_heat_maps(const Tally& tally, const std::string& measure) {
  const Design& design = tally.design();
  auto sweeps = parameter_sweeps(tally, measure);
  std::erase_if(sweeps, [](const ParameterSweep& sweep) { return sweep.other_parameters.empty(); });
  // The scale reaches at least twice the level, so that type I errors which differ only by chance look alike.
  Axis scale{measure_name(measure) + " (%)", 0, 0};
  for (const ParameterSweep& sweep : sweeps) {
    for (const std::size_t k : sweep.rates)
      scale.high = std::max({scale.high, 200 * design.rates[k].alpha, 100 * estimate_of(tally.rates()[k]).value});
  }
  std::vector<Plot> panels;
  for (const ParameterSweep& sweep : sweeps) {
    const auto variant = label_if_it_varies(design, sweep.rates, &Rate::variant);
    const auto statistic = label_if_it_varies(design, sweep.rates, &Rate::statistic);
    const auto weighting = label_if_it_varies(design, sweep.rates, &Rate::weighting);
    const auto title_of = [&](std::size_t k) {
      return fmt::format("Map of the {}: {}", measure == "power" ? "power" : "type I error",
                         join_labels({sweep.scenario, variant(k), statistic(k), weighting(k)}));
    };
    // Two tests can have the same title, since a title has each word once. So the tests are told apart by their names.
    const auto test_of = [&](std::size_t k) { return join(std::vector{variant(k), statistic(k), weighting(k)}, "\n"); };
    for (const auto& test : split_by(sweep.rates, test_of))
      panels.push_back(heat_map(tally, sweep, test.second, title_of(test.second[0]), scale));
  }
  return panels;
}

}  // namespace marklab
