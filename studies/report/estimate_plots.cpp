#include "studies/report/estimate_plots.hpp"

#include <fmt/core.h>
#include <array>
#include <map>
#include <utility>

#include "core/base/text.hpp"

namespace marklab {
namespace {

using Family = std::vector<const CurveSummary*>;
using Quantity = std::vector<double> CurveSummary::*;

constexpr std::size_t kMostInAPanel = 6;

std::string curve_name(const Design& design, const Family& family, const CurveSummary& curve) {
  const Rate& rate = design.rates[curve.rate];
  std::vector<std::string> parts;
  for (const auto member : {&Rate::variant, &Rate::weighting}) {
    if (std::any_of(family.begin(), family.end(),
                    [&](const CurveSummary* other) { return design.rates[other->rate].*member != rate.*member; }))
      parts.push_back(rate.*member);
  }
  return parts.empty() ? "mean" : join(parts);
}

Plot plot_quantity(const Design& design, const Family& family, const std::string& title, const std::string& name,
                   Quantity quantity) {
  const bool is_mean = quantity == &CurveSummary::mean;
  const CurveSummary& longest = **std::max_element(
      family.begin(), family.end(), [](const auto* a, const auto* b) { return a->r.back() < b->r.back(); });
  const std::vector<double> reference = is_mean ? longest.truth : std::vector<double>(longest.r.size());
  // The bands: 95% of the curves about a lone mean, and the 95% interval of a bias.
  std::vector<std::array<std::vector<double>, 2>> bands(family.size());
  std::vector<double> values = reference;
  for (std::size_t k = 0; k < family.size(); ++k) {
    const CurveSummary& curve = *family[k];
    if (is_mean && family.size() == 1) bands[k] = {curve.low, curve.high};
    for (std::size_t i = 0; quantity == &CurveSummary::bias && i < curve.r.size(); ++i) {
      for (const int side : {0, 1})
        bands[k].at(side).push_back(curve.bias[i] +
                                    (2 * side - 1) * 1.96 * curve.sd[i] / std::sqrt(curve.replicates[i]));
    }
    for (const auto* some : {&(curve.*quantity), &std::as_const(bands[k][0]), &std::as_const(bands[k][1])})
      values.insert(values.end(), some->begin(), some->end());
  }
  Plot plot(name + ": " + title, {"Distance r", 0, longest.r.back()}, Axis::around(name, values));
  for (std::size_t k = 0; k < family.size(); ++k) {
    if (!bands[k][0].empty()) plot.band(family[k]->r, bands[k][0], bands[k][1], colour::kBand);
  }
  for (std::size_t k = 0; k < family.size(); ++k) {
    const Style style{Symbol::kLine, colour::nth(k)};
    plot.line(family[k]->r, family[k]->*quantity, style);
    plot.legend(style, curve_name(design, family, *family[k]));
  }
  const Style dashes{Symbol::kDashes, colour::kInk};
  plot.line(longest.r, reference, dashes, 1);
  if (is_mean && !std::isnan(reference.back())) plot.legend(dashes, "truth");
  if (!bands[0][0].empty()) plot.legend({Symbol::kBand, colour::kBand}, is_mean ? "95% of the curves" : "95% interval");
  return plot;
}

}  // namespace

std::vector<std::vector<Plot>> plot_estimates(const Design& design, const std::vector<CurveSummary>& curves) {
  std::vector<std::pair<std::string, Family>> families;
  std::map<std::string, std::size_t> open;
  for (const CurveSummary& curve : curves) {
    const Rate& rate = design.rates[curve.rate];
    const std::string title = fmt::format("{}, {}{}", design.label(design.cells[rate.cell]), rate.statistic,
                                          rate.measure == "power" ? "" : " of the null marks");
    if (!open.contains(title) || families[open[title]].second.size() == kMostInAPanel) {
      open[title] = families.size();
      families.push_back({title, {}});
    }
    families[open[title]].second.push_back(&curve);
  }
  std::vector<std::vector<Plot>> figures;
  for (const auto& [title, family] : families) {
    auto& panels = figures.emplace_back(1, plot_quantity(design, family, title, "Mean", &CurveSummary::mean));
    if (design.cells[design.rates[family[0]->rate].cell].truth.empty()) continue;
    panels.push_back(plot_quantity(design, family, title, "Bias", &CurveSummary::bias));
    panels.push_back(plot_quantity(design, family, title, "RMSE", &CurveSummary::rmse));
  }
  return figures;
}

}  // namespace marklab
