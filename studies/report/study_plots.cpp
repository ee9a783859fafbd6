#include "studies/report/study_plots.hpp"

#include <fmt/format.h>

#include <array>
#include <set>

#include "core/base/text.hpp"
#include "core/engine/pairs/smoothed_pairs.hpp"
#include "studies/report/rate_series.hpp"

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

// Two weightings are drawn this share of a row above and below its middle, so that their intervals do not overlap.
constexpr double kWeightingOffset = 0.2;
constexpr const char* kStripeColour = "#f3f4f5";

// More lines than this would be a tangle, and the palette has no more colours that are easily told apart.
constexpr std::size_t kMostLinesInAPanel = 6;

/// How one series of rates is drawn, in its panel and in the legend alike.
struct SeriesStyle {
  Style line;
  Style marker;
};

/// Each series has its own colour and marker, so that a print in grey can be read too.
SeriesStyle nth_series_style(std::size_t index, bool is_dashed) {
  constexpr std::array kMarkers{Symbol::kDot, Symbol::kSquare, Symbol::kTriangle, Symbol::kDiamond, Symbol::kRing};
  const Style line{is_dashed ? Symbol::kDashes : Symbol::kLine, colour::nth(index)};
  const Style marker{kMarkers.at(index % kMarkers.size()), line.colour};
  return {line, marker};
}

/// Where only the weighting tells the series apart, each weighting looks the same throughout the report.
std::size_t style_index_of(const Rate& rate) {
  if (!rate.has_curve()) return 2;
  return rate.weighting == "inhomogeneous" ? 0 : 1;
}

std::string weighting_key(const Rate& rate) { return rate.has_curve() ? rate.weighting : kScriptStatistic; }

/// Names a rate's cell, and its statistic and variant unless all rates of the cell have the same.
std::string row_label(const Design& design, std::size_t rate) {
  const Cell& cell = design.cells[design.rates[rate].cell];
  const auto siblings = std::span(design.rates).subspan(cell.first_rate, cell.rate_count);
  std::vector<std::string> labels;
  for (const auto member : {&Rate::statistic, &Rate::variant}) {
    const std::string& own = design.rates[rate].*member;
    if (std::any_of(siblings.begin(), siblings.end(), [&](const Rate& other) { return other.*member != own; }))
      labels.push_back(own);
  }
  return design.label(cell) + (labels.empty() ? "" : ", " + join_labels(labels));
}

/// Draws a dashed line across the plot at each significance level of these rates that lies on the axis of the rates.
void mark_levels(Plot& plot, const Design& design, const std::vector<std::size_t>& rates, const Axis& of_rates,
                 const Axis& across, bool vertical) {
  std::set<double> levels;
  for (const std::size_t k : rates) {
    const double level = 100 * design.rates[k].alpha;
    if (level >= of_rates.low && level <= of_rates.high) levels.insert(level);
  }
  if (levels.empty()) return;
  const Style style{Symbol::kDashes, colour::kGrey};
  const std::vector ends{across.low, across.high};
  for (const double level : levels)
    vertical ? plot.line({level, level}, ends, style, 1) : plot.line(ends, {level, level}, style, 1);
  plot.legend(style, levels.size() == 1 ? fmt::format("level {}%", rounded(*levels.begin())) : "levels");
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
  const Style published{Symbol::kRing, colour::kInk};
  bool has_published = false;
  for (std::size_t row = 0; row < lines.size(); ++row) {
    const double middle = -static_cast<double>(row);
    if (row % 2 == 1)
      plot.band({x.low, x.high}, {middle - 0.5, middle - 0.5}, {middle + 0.5, middle + 0.5}, kStripeColour);
    for (const std::size_t k : lines[row].second) {
      const Rate& rate = design.rates[k];
      const Estimate estimate = estimate_of(tally.rates()[k]);
      const SeriesStyle style = nth_series_style(style_index_of(rate), false);
      const double offset = lines[row].second.size() > 1 ? kWeightingOffset : 0;
      const double height = middle + (rate.weighting == "inhomogeneous" ? offset : -offset);
      if (!std::isnan(estimate.value))
        plot.line({100 * estimate.low, 100 * estimate.high}, {height, height}, style.line);
      plot.marker({100 * estimate.value, height}, style.marker, tip_for(weighting_key(rate), estimate));
      if (rate.published < 0) continue;
      has_published = true;
      plot.marker({100 * rate.published, height}, published,
                  fmt::format("published: {}%", rounded(100 * rate.published)), kPublishedRadius);
    }
  }
  for (const auto& [name, members] : split_by(rates, [&](std::size_t k) { return weighting_key(design.rates[k]); })) {
    const SeriesStyle style = nth_series_style(style_index_of(design.rates[members[0]]), false);
    plot.legend(style.line, style.marker, name);
  }
  if (has_published) plot.legend(published, "published", kPublishedRadius);
  mark_levels(plot, design, rates, x, y, true);
  return plot;
}

/// The rates that one line stands for.
struct Series {
  std::string name;
  SeriesStyle style;
  std::vector<std::size_t> rates;
};

struct SeriesPanel {
  std::string weighting;  ///< This is set if the weightings had to go into separate panels.
  std::vector<Series> lines;
};

/// Makes a line for each of `curves` in each weighting, and shares the lines out among as many panels as they need. A
/// curve keeps its colour and marker in both weightings, and its homogeneous line is dashed.
std::vector<SeriesPanel> arrange_series(const Design& design, const LabelledRates& curves) {
  std::vector<std::size_t> rates;
  for (const auto& curve : curves) rates.insert(rates.end(), curve.second.begin(), curve.second.end());
  const auto varying_weighting = label_if_it_varies(design, rates, &Rate::weighting);
  std::vector<Series> lines;
  for (std::size_t k = 0; k < curves.size(); ++k) {
    for (const auto& [weighting, members] : split_by(curves[k].second, varying_weighting)) {
      const Rate& rate = design.rates[members[0]];
      const std::size_t index = curves.size() > 1 ? k % kMostLinesInAPanel : style_index_of(rate);
      lines.push_back({curves.size() > 1 ? curves[k].first : weighting_key(rate),
                       nth_series_style(index, weighting == "homogeneous"), members});
    }
  }
  if (lines.size() <= kMostLinesInAPanel) {
    for (Series& line : lines) line.name = join_labels({line.name, varying_weighting(line.rates[0])});
    return {{"", lines}};
  }
  std::vector<SeriesPanel> panels;
  std::map<std::pair<std::size_t, std::string>, std::size_t> places;
  for (std::size_t k = 0, curve = 0; k < lines.size(); ++k) {
    while (curves[curve].first != lines[k].name) ++curve;
    const std::string weighting = varying_weighting(lines[k].rates[0]);
    const auto [place, is_new] = places.try_emplace({curve / kMostLinesInAPanel, weighting}, panels.size());
    if (is_new) panels.push_back({weighting});
    panels[place->second].lines.push_back(lines[k]);
  }
  return panels;
}

void draw_rate_curve(Plot& plot, const Tally& tally, const ParameterSweep& sweep, Series series) {
  const auto x_of = [&](std::size_t k) { return sweep.value_of(tally.design(), k); };
  std::sort(series.rates.begin(), series.rates.end(), [&](std::size_t a, std::size_t b) { return x_of(a) < x_of(b); });
  std::vector<double> xs;
  std::vector<double> ys;
  for (const std::size_t k : series.rates) {
    const Estimate estimate = estimate_of(tally.rates()[k]);
    xs.push_back(x_of(k));
    ys.push_back(100 * estimate.value);
    plot.line({xs.back(), xs.back()}, {100 * estimate.low, 100 * estimate.high},
              {Symbol::kLine, series.style.line.colour}, 1);
    plot.marker({xs.back(), ys.back()}, series.style.marker, tip_for(series.name, estimate));
  }
  plot.line(xs, ys, series.style.line);
  plot.legend(series.style.line, series.style.marker, series.name);
}

/// Returns the share of these rates' p-values that are at most each of the edges of the tally's bins.
std::vector<double> p_value_distribution(const Tally& tally, const std::vector<std::size_t>& rates) {
  std::vector<double> shares(RateTally::kPValueBins + 1);
  for (std::size_t bin = 1; bin < shares.size(); ++bin) {
    shares[bin] = shares[bin - 1];
    for (const std::size_t k : rates) shares[bin] += tally.rates()[k].p_values[bin - 1];
  }
  for (double& share : shares) share /= shares.back();
  return shares;
}

}  // namespace

std::vector<Plot> plot_rates(const Tally& tally, const std::string& measure) {
  constexpr std::size_t kRowsPerPanel = 32;  // A panel should fit on a page together with its axis.
  const Design& design = tally.design();
  auto rates = rates_of(design, measure);
  std::erase_if(rates, [&](std::size_t k) { return tally.rates()[k].tested + tally.rates()[k].failed == 0; });
  // The variants of one statistic get neighbouring rows, since a reader compares them.
  LabelledRates lines;
  const auto cell_and_statistic = [&](std::size_t k) {
    return fmt::format("{} {}", design.rates[k].cell, design.rates[k].statistic);
  };
  for (const auto& block : split_by(rates, cell_and_statistic)) {
    for (const auto& variant : split_by(block.second, [&](std::size_t k) { return design.rates[k].variant; }))
      lines.emplace_back(row_label(design, variant.second[0]), variant.second);
  }
  std::vector<Plot> panels;
  const std::size_t count = (lines.size() + kRowsPerPanel - 1) / kRowsPerPanel;
  const Axis axis = rate_axis(tally, rates, measure);
  for (std::size_t k = 0; k < count; ++k) {
    const std::size_t first = k * lines.size() / count;
    panels.push_back(rate_panel(tally, std::span(lines).subspan(first, (k + 1) * lines.size() / count - first),
                                measure_name(measure) + (count > 1 ? fmt::format(", part {}", k + 1) : ""), axis));
  }
  return panels;
}

std::vector<Plot> plot_rate_curves(const Tally& tally, const std::string& measure) {
  const Design& design = tally.design();
  std::vector<Plot> panels;
  for (const ParameterSweep& sweep : parameter_sweeps(tally, measure)) {
    const auto other_values = [&](std::size_t k) { return sweep.other_values(design, k); };
    const auto variant_of = [&](std::size_t k) { return design.rates[k].variant; };
    const auto statistic_of = [&](std::size_t k) { return design.rates[k].statistic; };
    // Variants are what a reader compares, so they share a panel, as do their statistics if each has only one.
    const LabelledRates variants = split_by(sweep.rates, variant_of);
    const bool by_statistic = std::any_of(variants.begin(), variants.end(), [&](const auto& variant) {
      return split_by(variant.second, statistic_of).size() > 1;
    });
    const auto subject_of = [&](std::size_t k) {
      return sweep.scenario + (by_statistic ? ", " + statistic_of(k) : "") +
             (variants.size() > 1 && !sweep.other_parameters.empty() ? ", " + other_values(k) : "");
    };
    const Axis x = Axis::around(design.parameters[sweep.parameter], sweep.values);
    const Axis y = rate_axis(tally, sweep.rates, measure);
    for (const auto& [subject, members] : split_by(sweep.rates, subject_of)) {
      const LabelledRates curves =
          variants.size() > 1 ? split_by(members, variant_of) : split_by(members, other_values);
      for (const SeriesPanel& panel : arrange_series(design, curves)) {
        Plot& plot = panels.emplace_back(measure_name(measure) + ": " + join_labels({subject, panel.weighting}), x, y);
        for (const Series& series : panel.lines) draw_rate_curve(plot, tally, sweep, series);
        mark_levels(plot, design, members, y, x, false);
      }
    }
  }
  return panels;
}

std::vector<Plot> plot_departures(const Tally& tally, const std::vector<std::size_t>& rates) {
  const Design& design = tally.design();
  const auto percentages = [&](std::size_t rate, bool above) {
    auto shares = tally.rates()[rate].departure_shares(above);
    for (double& share : shares) share *= 100;
    return shares;
  };
  // All panels have one axis, so that they can be compared. It is long enough for ticks even if nothing departs.
  std::vector<double> shown{0, 1};
  for (const std::size_t rate : rates) {
    for (const bool above : {true, false}) {
      const auto shares = percentages(rate, above);
      shown.push_back(*std::max_element(shares.begin(), shares.end()));
    }
  }
  std::vector<Plot> panels;
  for (const std::size_t rate : rates) {
    const Rate& about = design.rates[rate];
    const auto r = distance_grid(about.r_max, about.r_count);
    Plot plot(row_label(design, rate) + ": " + about.weighting, {"Distance r", 0, about.r_max},
              Axis::around("Replicates outside (%)", shown), {.height = kDeparturePanelHeight});
    std::vector<std::pair<std::string, std::vector<double>>> series;
    for (const bool above : {true, false}) {
      const Style style{above ? Symbol::kLine : Symbol::kDashes, above ? colour::kVermilion : colour::kBlue};
      plot.line(r, series.emplace_back(above ? "% above" : "% below", percentages(rate, above)).second, style);
      plot.legend(style, above ? "above the envelope" : "below the envelope");
    }
    plot.hover(r, series);
    panels.push_back(std::move(plot));
  }
  return panels;
}

std::vector<Plot> plot_null_p_values(const Tally& tally) {
  const Design& design = tally.design();
  auto rates = rates_of(design, "type-i-error");
  std::erase_if(rates, [&](std::size_t k) { return tally.rates()[k].tested == 0; });
  const auto p = distance_grid(1, RateTally::kPValueBins + 1);
  const Style uniform{Symbol::kLine, colour::kGrey};
  std::vector<Plot> panels;
  for (const auto& [scenario, members] :
       split_by(rates, [&](std::size_t k) { return design.cells[design.rates[k].cell].scenario; })) {
    const LabelledRates variants = split_by(members, [&](std::size_t k) { return design.rates[k].variant; });
    for (const SeriesPanel& panel : arrange_series(design, variants)) {
      Plot plot("Null p-values: " + join_labels({scenario, panel.weighting}), {"p", 0, 1},
                {"Share of p-values up to p", 0, 1});
      plot.line({0, 1}, {0, 1}, uniform);
      std::vector<std::pair<std::string, std::vector<double>>> shown;
      for (const Series& series : panel.lines) {
        plot.line(p, shown.emplace_back(series.name, p_value_distribution(tally, series.rates)).second,
                  series.style.line);
        plot.legend(series.style.line, series.name);
      }
      plot.legend(uniform, "uniform");
      plot.hover(p, shown);
      panels.push_back(std::move(plot));
    }
  }
  return panels;
}

}  // namespace marklab
