#include "studies/report/rate_series.hpp"

#include <fmt/format.h>

#include "core/base/text.hpp"

namespace marklab {

std::vector<std::size_t> rates_of(const Design& design, const std::string& measure) {
  std::vector<std::size_t> found;
  for (std::size_t k = 0; k < design.rates.size(); ++k) {
    if (design.rates[k].measure == measure && design.rates[k].is_test()) found.push_back(k);
  }
  return found;
}

LabelledRates split_by(const std::vector<std::size_t>& rates, const std::function<std::string(std::size_t)>& label) {
  LabelledRates parts;
  std::map<std::string, std::size_t> places;
  for (const std::size_t rate : rates) {
    const auto [entry, is_new] = places.try_emplace(label(rate), parts.size());
    if (is_new) parts.push_back({entry->first, {}});
    parts[entry->second].second.push_back(rate);
  }
  return parts;
}

std::function<std::string(std::size_t)> label_if_it_varies(const Design& design, const std::vector<std::size_t>& rates,
                                                           std::string Rate::*member) {
  // A script's statistic and weighting are placeholders. Its variant names it.
  const auto label = [&design, member](std::size_t k) {
    return member == &Rate::variant || design.rates[k].has_curve() ? design.rates[k].*member : "";
  };
  LabelledRates parts = split_by(rates, label);
  std::erase_if(parts, [](const auto& part) { return part.first.empty(); });
  return [label, varies = parts.size() > 1](std::size_t k) { return varies ? label(k) : ""; };
}

std::string join_labels(const std::vector<std::string>& labels) {
  std::vector<std::string> kept;
  for (const std::string& label : labels) {
    // A variant is often named after its statistic.
    if (!label.empty()) place_in(kept, label);
  }
  return join(kept);
}

double ParameterSweep::value_of(const Design& design, std::size_t rate) const {
  return design.cells[design.rates[rate].cell].values[parameter];
}

std::string ParameterSweep::other_values(const Design& design, std::size_t rate) const {
  Cell shown{.values = std::vector<double>(design.parameters.size(), kNaN)};
  for (const std::size_t k : other_parameters) shown.values[k] = design.cells[design.rates[rate].cell].values[k];
  return design.parameter_label(shown);
}

std::vector<ParameterSweep> parameter_sweeps(const Tally& tally, const std::string& measure) {
  const Design& design = tally.design();
  const auto cell_of = [&](std::size_t k) -> const Cell& { return design.cells[design.rates[k].cell]; };
  auto tested = rates_of(design, measure);
  std::erase_if(tested, [&](std::size_t k) { return tally.rates()[k].tested == 0; });
  std::vector<ParameterSweep> sweeps;
  for (const auto& [scenario, rates] : split_by(tested, [&](std::size_t k) { return cell_of(k).scenario; })) {
    ParameterSweep sweep{scenario, rates};
    for (std::size_t k = 0; k < design.parameters.size(); ++k) {
      std::vector<double> values;
      for (const std::size_t rate : rates) {
        if (!std::isnan(cell_of(rate).values[k])) values.push_back(cell_of(rate).values[k]);
      }
      values = distinct(values);
      if (values.size() < 2) continue;
      sweep.other_parameters.push_back(k);
      if (values.size() > sweep.values.size()) std::tie(sweep.parameter, sweep.values) = std::pair(k, values);
    }
    std::erase(sweep.other_parameters, sweep.parameter);
    if (!sweep.values.empty()) sweeps.push_back(std::move(sweep));
  }
  return sweeps;
}

std::string measure_name(const std::string& measure) { return measure == "power" ? "Power" : "Type I error"; }

Axis rate_axis(const Tally& tally, const std::vector<std::size_t>& rates, const std::string& measure) {
  // If a power is below this many times the level, a reader will ask whether it is above the level at all.
  constexpr double kNearLevel = 4;
  std::vector<double> shown;
  for (const std::size_t k : rates) {
    const Rate& rate = tally.design().rates[k];
    const Estimate estimate = estimate_of(tally.rates()[k]);
    shown.insert(shown.end(), {100 * estimate.low, 100 * estimate.high});
    if (rate.published >= 0) shown.push_back(100 * rate.published);
    if (measure != "power" || estimate.low < kNearLevel * rate.alpha) shown.push_back(100 * rate.alpha);
  }
  return Axis::around(measure_name(measure) + " (%)", shown);
}

std::string tip_for(const std::string& name, const Estimate& estimate) {
  return fmt::format("{}: {:.1f}% ({:.1f} to {:.1f})", name, 100 * estimate.value, 100 * estimate.low,
                     100 * estimate.high);
}

}  // namespace marklab
