#include "studies/report/study_plots.hpp"

#include <fmt/format.h>

#include <set>

#include "core/base/text.hpp"
#include "core/engine/pairs/smoothed_pairs.hpp"
#include "studies/summary.hpp"

namespace marklab {
namespace {

// The plot of rates spans the page, to leave room for the labels of its rows. These sizes are in pixels.
constexpr double kRatePanelWidth = 860;
constexpr double kRateRowHeight = 26;
constexpr double kRatePanelPadding = 8;

// The ring of a published rate is larger than a marker, so that both show if they coincide.
constexpr double kPublishedRadius = 4.5;

// A report may have many plots of departures, so each is lower than a usual panel.
constexpr double kDeparturePanelHeight = 170;

// The two weightings are drawn this share of a row above and below its middle, so that their intervals do not overlap.
constexpr double kWeightingOffset = 0.2;
constexpr const char* kStripeColour = "#f3f4f5";

// An axis of rates extends by this share at both ends, so that markers at the ends stay clear of the frame.
constexpr double kRateAxisMargin = 0.03;

/// Each label comes with the indices of the rates that have it.
using LabelledRates = std::vector<std::pair<std::string, std::vector<std::size_t>>>;

std::vector<std::size_t> rates_of(const Design& design, const std::string& measure) {
  std::vector<std::size_t> found;
  for (std::size_t k = 0; k < design.rates.size(); ++k) {
    if (design.rates[k].measure == measure && design.rates[k].is_test()) found.push_back(k);
  }
  return found;
}

/// Splits rates by their labels, which are kept in the order of their first appearance.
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

/// Returns ", VARIANT, STATISTIC", without whichever of the two is the same for all rates of the cell.
std::string analysis_label(const Design& design, const Rate& rate) {
  const Cell& cell = design.cells[rate.cell];
  const auto siblings = std::span(design.rates).subspan(cell.first_rate, cell.rate_count);
  std::string label;
  for (const auto member : {&Rate::variant, &Rate::statistic}) {
    if (std::any_of(siblings.begin(), siblings.end(),
                    [&](const Rate& other) { return other.*member != rate.*member; })) {
      label += ", " + rate.*member;
    }
  }
  return label;
}

/// The weighting "none" belongs to a test by a user's script.
Style style_of(const std::string& weighting) {
  if (weighting == "none") return {Symbol::kDot, colour::nth(2)};
  return weighting == "inhomogeneous" ? Style{Symbol::kDot, colour::kBlue} : Style{Symbol::kSquare, colour::kVermilion};
}

std::string key_of(const std::string& weighting) { return weighting == "none" ? kScriptStatistic : weighting; }

std::string measure_name(const std::string& measure) { return measure == "power" ? "Power" : "Type I error"; }

/// The axis of a power goes up to 100%. That of a type I error goes up to twice the level, or further if an interval or
/// a published rate needs it.
Axis rate_axis(const Tally& tally, const std::vector<std::size_t>& rates, const std::string& measure) {
  double most = measure == "power" ? 100 : 0;
  for (const std::size_t k : rates) {
    const Rate& rate = tally.design().rates[k];
    most =
        std::fmax(std::max({most, 200 * rate.alpha, 100 * rate.published}), 100 * estimate_of(tally.rates()[k]).high);
  }
  most = std::min(most, 100.0);
  return {measure_name(measure) + " (%)", -kRateAxisMargin * most, (1 + kRateAxisMargin) * most};
}

std::string tip_for(const std::string& name, const Estimate& estimate) {
  return fmt::format("{}: {:.1f}% ({:.1f} to {:.1f})", name, 100 * estimate.value, 100 * estimate.low,
                     100 * estimate.high);
}

/// Draws a dashed line at each significance level of these rates, from one end of the axis `across` to the other.
void mark_levels(Plot& plot, const Design& design, const std::vector<std::size_t>& rates, const Axis& across,
                 bool vertical) {
  std::set<double> levels;
  for (const std::size_t k : rates) levels.insert(100 * design.rates[k].alpha);
  const Style style{Symbol::kDashes, colour::kGrey};
  const std::vector ends{across.low, across.high};
  for (const double level : levels)
    vertical ? plot.line({level, level}, ends, style, 1) : plot.line(ends, {level, level}, style, 1);
  plot.legend(style, levels.size() == 1 ? fmt::format("α = {}%", rounded(*levels.begin())) : "α");
}

Plot rate_panel(const Tally& tally, std::span<const LabelledRates::value_type> lines, const std::string& title,
                const Axis& x) {
  const Design& design = tally.design();
  const auto count = static_cast<double>(lines.size());
  Frame frame{.width = kRatePanelWidth, .height = kRateRowHeight * count + kRatePanelPadding};
  std::vector<std::size_t> rates;
  for (const auto& line : lines) {
    frame.rows.push_back(line.first);
    rates.insert(rates.end(), line.second.begin(), line.second.end());
  }
  // Row k is at y = -k, and the axis ends a little more than half a row beyond the first and the last.
  const Axis y{"", 0.4 - count, 0.6};
  Plot plot(title, x, y, frame);
  std::map<std::string, Style> keys;
  for (std::size_t row = 0; row < lines.size(); ++row) {
    const double middle = -static_cast<double>(row);
    if (row % 2 == 1)
      plot.band({x.low, x.high}, {middle - 0.5, middle - 0.5}, {middle + 0.5, middle + 0.5}, kStripeColour);
    for (const std::size_t k : lines[row].second) {
      const Rate& rate = design.rates[k];
      const Estimate estimate = estimate_of(tally.rates()[k]);
      const Style style = keys[key_of(rate.weighting)] = style_of(rate.weighting);
      const double height = middle + (rate.weighting == "inhomogeneous" ? kWeightingOffset : -kWeightingOffset);
      if (!std::isnan(estimate.value))
        plot.line({100 * estimate.low, 100 * estimate.high}, {height, height}, {Symbol::kLine, style.colour});
      plot.marker({100 * estimate.value, height}, style, tip_for(key_of(rate.weighting), estimate));
      if (rate.published < 0) continue;
      plot.marker({100 * rate.published, height}, keys["published"] = {Symbol::kRing, colour::kInk},
                  fmt::format("published: {}%", rounded(100 * rate.published)), kPublishedRadius);
    }
  }
  for (const auto& [name, style] : keys) plot.legend(style, name);
  mark_levels(plot, design, rates, y, true);
  return plot;
}

void draw_rate_curve(Plot& plot, const Tally& tally, std::vector<std::size_t> rates, std::size_t parameter,
                     const std::string& colour, const std::string& name) {
  const Design& design = tally.design();
  const auto x_of = [&](std::size_t k) { return design.cells[design.rates[k].cell].values[parameter]; };
  std::sort(rates.begin(), rates.end(), [&](std::size_t a, std::size_t b) { return x_of(a) < x_of(b); });
  const std::string& weighting = design.rates[rates[0]].weighting;
  std::vector<double> xs;
  std::vector<double> ys;
  for (const std::size_t k : rates) {
    const Estimate estimate = estimate_of(tally.rates()[k]);
    xs.push_back(x_of(k));
    ys.push_back(100 * estimate.value);
    plot.line({xs.back(), xs.back()}, {100 * estimate.low, 100 * estimate.high}, {Symbol::kLine, colour}, 1);
    plot.marker({xs.back(), ys.back()}, {style_of(weighting).symbol, colour}, tip_for(name, estimate), 3);
  }
  plot.line(xs, ys, {weighting == "homogeneous" ? Symbol::kDashes : Symbol::kLine, colour});
}

/// Draws `curves` against a parameter on as many copies of the panel `blank` as they need, and appends these to
/// `panels`.
void add_curve_panels(const Tally& tally, const LabelledRates& curves, std::size_t parameter, const Plot& blank,
                      const Axis& x, std::vector<Plot>& panels) {
  constexpr std::size_t kCurvesPerPanel = 5;  // Each may have two lines with intervals, so more would be a tangle.
  const Design& design = tally.design();
  for (std::size_t first = 0; first < curves.size(); first += kCurvesPerPanel) {
    Plot& plot = panels.emplace_back(blank);
    mark_levels(plot, design, curves[first].second, x, false);
    std::set<std::string> weightings;
    for (std::size_t k = first; k < std::min(first + kCurvesPerPanel, curves.size()); ++k) {
      for (auto [weighting, line] :
           split_by(curves[k].second, [&](std::size_t rate) { return design.rates[rate].weighting; })) {
        std::erase_if(line, [&](std::size_t rate) { return tally.rates()[rate].tested == 0; });
        if (line.empty()) continue;
        draw_rate_curve(plot, tally, line, parameter,
                        curves.size() > 1 ? colour::nth(k - first) : style_of(weighting).colour,
                        fmt::format("{} {}", key_of(weighting), curves[k].first));
        if (weighting != "none") weightings.insert(weighting);
      }
      if (curves.size() > 1) plot.legend({Symbol::kLine, colour::nth(k - first)}, curves[k].first);
    }
    for (const std::string& weighting : weightings)
      plot.legend({style_of(weighting).symbol, curves.size() > 1 ? colour::kInk : style_of(weighting).colour},
                  weighting);
  }
}

}  // namespace

std::vector<Plot> plot_rates(const Tally& tally, const std::string& measure) {
  constexpr std::size_t kRowsPerPanel = 32;  // A panel should fit on a page together with its axis.
  const Design& design = tally.design();
  const auto rates = rates_of(design, measure);
  const LabelledRates lines = split_by(rates, [&](std::size_t k) {
    return design.label(design.cells[design.rates[k].cell]) + analysis_label(design, design.rates[k]);
  });
  std::vector<Plot> panels;
  const std::size_t count = (lines.size() + kRowsPerPanel - 1) / kRowsPerPanel;
  for (std::size_t k = 0; k < count; ++k) {
    const std::size_t first = k * lines.size() / count;
    panels.push_back(rate_panel(tally, std::span(lines).subspan(first, (k + 1) * lines.size() / count - first),
                                measure_name(measure) + (count > 1 ? fmt::format(", part {}", k + 1) : ""),
                                rate_axis(tally, rates, measure)));
  }
  return panels;
}

std::vector<Plot> plot_rate_curves(const Tally& tally, const std::string& measure) {
  const Design& design = tally.design();
  std::vector<Plot> panels;
  const auto cell_of = [&](std::size_t k) -> const Cell& { return design.cells[design.rates[k].cell]; };
  for (const auto& scenario : split_by(rates_of(design, measure), [&](std::size_t k) { return cell_of(k).scenario; })) {
    const auto& rates = scenario.second;
    std::size_t parameter = 0;
    std::vector<double> values;
    for (std::size_t k = 0; k < design.parameters.size(); ++k) {
      std::vector<double> all;
      for (const std::size_t rate : rates) {
        if (!std::isnan(cell_of(rate).values[k]) && tally.rates()[rate].tested > 0)
          all.push_back(cell_of(rate).values[k]);
      }
      if (distinct(all).size() > values.size()) std::tie(parameter, values) = std::pair(k, distinct(all));
    }
    if (values.size() < 2) continue;
    const auto other_values = [&](std::size_t k) {
      Cell cell = cell_of(k);
      cell.values[parameter] = kNaN;
      return design.parameter_label(cell);
    };
    const auto variant_of = [&](std::size_t k) { return design.rates[k].variant; };
    const auto statistic_of = [&](std::size_t k) { return design.rates[k].statistic; };
    // Variants are what a reader compares, so they share a panel, as do their statistics if each has only one.
    const LabelledRates variants = split_by(rates, variant_of);
    const bool by_statistic = std::any_of(variants.begin(), variants.end(), [&](const auto& variant) {
      return split_by(variant.second, statistic_of).size() > 1;
    });
    const auto title_of = [&](std::size_t k) {
      std::vector parts{scenario.first, by_statistic ? statistic_of(k) : "",
                        variants.size() > 1 ? other_values(k) : ""};
      std::erase(parts, "");
      return measure_name(measure) + ": " + join(parts);
    };
    for (const auto& [title, members] : split_by(rates, title_of)) {
      add_curve_panels(
          tally, variants.size() > 1 ? split_by(members, variant_of) : split_by(members, other_values), parameter,
          Plot(title, Axis::around(design.parameters[parameter], values), rate_axis(tally, rates, measure)),
          Axis::around("", values), panels);
    }
  }
  return panels;
}

Plot plot_departures(const Tally& tally, std::size_t rate) {
  const Design& design = tally.design();
  const Rate& about = design.rates[rate];
  const auto r = distance_grid(about.r_max, about.r_count);
  Plot plot(
      fmt::format("{}{}: {}", design.label(design.cells[about.cell]), analysis_label(design, about), about.weighting),
      {"Distance r", 0, about.r_max}, {"Replicates outside (%)", -3, 103}, {.height = kDeparturePanelHeight});
  std::vector<std::pair<std::string, std::vector<double>>> series;
  for (const bool above : {true, false}) {
    auto shares = tally.rates()[rate].departure_shares(above);
    for (double& share : shares) share *= 100;
    const Style style{above ? Symbol::kLine : Symbol::kDashes, above ? colour::kVermilion : colour::kBlue};
    plot.line(r, shares, style, 2);
    plot.legend(style, above ? "above the envelope" : "below the envelope");
    series.emplace_back(above ? "% above" : "% below", shares);
  }
  plot.hover(r, series);
  return plot;
}

std::vector<Plot> plot_null_p_values(const Tally& tally, const std::string& scenario) {
  const Design& design = tally.design();
  auto rates = rates_of(design, "type-i-error");
  std::erase_if(rates, [&](std::size_t k) {
    return design.cells[design.rates[k].cell].scenario != scenario || tally.rates()[k].tested == 0;
  });
  if (rates.empty()) return {};
  Plot plot("Null p-values: " + scenario, {"p", 0, 1}, {"Share of p-values up to p", 0, 1});
  plot.line({0, 1}, {0, 1}, {Symbol::kLine, colour::kBand}, 4);
  plot.legend({Symbol::kLine, colour::kBand}, "uniform");
  const auto p = distance_grid(1, RateTally::kPValueBins + 1);
  std::vector<std::pair<std::string, std::vector<double>>> series;
  for (const auto& [weighting, members] : split_by(rates, [&](std::size_t k) { return design.rates[k].weighting; })) {
    std::vector<double> shares(p.size());
    for (std::size_t bin = 1; bin < p.size(); ++bin) {
      shares[bin] = shares[bin - 1];
      for (const std::size_t k : members) shares[bin] += tally.rates()[k].p_values[bin - 1];
    }
    for (double& share : shares) share /= shares.back();
    const Style style{weighting == "inhomogeneous" ? Symbol::kLine : Symbol::kDashes, style_of(weighting).colour};
    plot.line(p, shares, style);
    plot.legend(style, key_of(weighting));
    series.emplace_back(weighting, shares);
  }
  plot.hover(p, series);
  return {plot};
}

}  // namespace marklab
