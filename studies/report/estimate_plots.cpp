#include "studies/report/estimate_plots.hpp"

#include <fmt/format.h>
#include <array>
#include <map>
#include <utility>

#include "core/base/text.hpp"

namespace marklab {
namespace {

using PanelCurves = std::vector<const CurveSummary*>;
using Quantity = std::vector<double> CurveSummary::*;

// The palette's seventh colour is black, which looks like the line of the truth, and after that the colours repeat.
constexpr std::size_t kMostInAPanel = 6;

// A 95% interval reaches this many standard errors to each side.
constexpr double kBiasIntervalZ = 1.96;

/// Names a curve by its variant and its weighting, as far as they differ within the panel.
std::string curve_name(const Design& design, const PanelCurves& curves, const CurveSummary& curve) {
  const Rate& rate = design.rates[curve.rate];
  std::vector<std::string> parts;
  for (const auto member : {&Rate::variant, &Rate::weighting}) {
    if (std::any_of(curves.begin(), curves.end(),
                    [&](const CurveSummary* other) { return design.rates[other->rate].*member != rate.*member; }))
      parts.push_back(rate.*member);
  }
  return parts.empty() ? "mean" : join(parts);
}

Plot plot_quantity(const Design& design, const PanelCurves& curves, const std::string& title, const std::string& name,
                   Quantity quantity) {
  const bool is_mean = quantity == &CurveSummary::mean;
  const CurveSummary& longest = **std::max_element(
      curves.begin(), curves.end(), [](const auto* a, const auto* b) { return a->r.back() < b->r.back(); });
  const std::vector<double> reference = is_mean ? longest.truth : std::vector<double>(longest.r.size());
  // A mean that is alone in its panel gets a band that holds 95% of the replicates. Each bias gets its 95% interval.
  std::vector<std::array<std::vector<double>, 2>> bands(curves.size());
  std::vector<double> values = reference;
  for (std::size_t k = 0; k < curves.size(); ++k) {
    const CurveSummary& curve = *curves[k];
    if (is_mean && curves.size() == 1) bands[k] = {curve.low, curve.high};
    for (std::size_t i = 0; quantity == &CurveSummary::bias && i < curve.r.size(); ++i) {
      for (const int side : {0, 1})
        bands[k].at(side).push_back(curve.bias[i] +
                                    (2 * side - 1) * kBiasIntervalZ * curve.sd[i] / std::sqrt(curve.replicates[i]));
    }
    for (const auto* some : {&(curve.*quantity), &std::as_const(bands[k][0]), &std::as_const(bands[k][1])})
      values.insert(values.end(), some->begin(), some->end());
  }
  Plot plot(name + ": " + title, {"Distance r", 0, longest.r.back()}, Axis::around(name, values));
  for (std::size_t k = 0; k < curves.size(); ++k) {
    if (!bands[k][0].empty()) plot.band(curves[k]->r, bands[k][0], bands[k][1], colour::kBand);
  }
  for (std::size_t k = 0; k < curves.size(); ++k) {
    const Style style{Symbol::kLine, colour::nth(k)};
    plot.line(curves[k]->r, curves[k]->*quantity, style);
    plot.legend(style, curve_name(design, curves, *curves[k]));
  }
  const Style dashes{Symbol::kDashes, colour::kInk};
  plot.line(longest.r, reference, dashes, 1);
  if (is_mean && !std::isnan(reference.back())) plot.legend(dashes, "truth");
  if (!bands[0][0].empty()) plot.legend({Symbol::kBand, colour::kBand}, is_mean ? "95% of the curves" : "95% interval");
  return plot;
}

}  // namespace

std::vector<std::vector<Plot>> plot_estimates(const Design& design, const std::vector<CurveSummary>& curves) {
  std::vector<std::pair<std::string, PanelCurves>> panel_curves;
  std::map<std::string, std::size_t> last_with_title;
  for (const CurveSummary& curve : curves) {
    const Rate& rate = design.rates[curve.rate];
    const std::string title = fmt::format("{}, {}{}", design.label(design.cells[rate.cell]), rate.statistic,
                                          rate.measure == "power" ? "" : " of the null marks");
    if (!last_with_title.contains(title) || panel_curves[last_with_title[title]].second.size() == kMostInAPanel) {
      last_with_title[title] = panel_curves.size();
      panel_curves.push_back({title, {}});
    }
    panel_curves[last_with_title[title]].second.push_back(&curve);
  }
  std::vector<std::vector<Plot>> figures;
  for (const auto& [title, members] : panel_curves) {
    auto& panels = figures.emplace_back(1, plot_quantity(design, members, title, "Mean", &CurveSummary::mean));
    if (design.cells[design.rates[members[0]->rate].cell].truth.empty()) continue;
    panels.push_back(plot_quantity(design, members, title, "Bias", &CurveSummary::bias));
    panels.push_back(plot_quantity(design, members, title, "RMSE", &CurveSummary::rmse));
  }
  return figures;
}

}  // namespace marklab
