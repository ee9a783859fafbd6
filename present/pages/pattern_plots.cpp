#include "present/pages/pattern_plots.hpp"

#include <fmt/format.h>

#include <array>
#include <map>
#include <numeric>

#include "core/base/text.hpp"
#include "present/pages/space_drawing.hpp"
#include "present/words/choice_words.hpp"
#include "present/words/findings.hpp"
#include "present/words/null_model_words.hpp"
#include "present/words/statistic_words.hpp"

namespace marklab {
namespace {

// To keep the file small, more points than this are merged into paths, and have no tooltips.
constexpr std::size_t kMostSeparatePoints = 3000;
/// A pattern with more points than this is thinned, for the same reason.
constexpr std::size_t kMostDrawnPoints = 60'000;
/// A map takes one path for each shade, so more shades make a smoother picture and a larger file.
constexpr std::size_t kShades = 48;

/// Returns evenly spaced colours of the viridis scale, which is ordered in lightness.
std::vector<std::string> shades() {
  constexpr std::array<std::array<double, 3>, 5> kStops{
      {{68, 1, 84}, {59, 82, 139}, {33, 145, 140}, {94, 201, 98}, {253, 231, 37}}};
  std::vector<std::string> colours;
  for (std::size_t k = 0; k < kShades; ++k) {
    const double position = 4 * (static_cast<double>(k) + 0.5) / kShades;
    const auto stop = static_cast<std::size_t>(position);
    const auto part = [&](int c) {
      return std::lround(std::lerp(kStops[stop][c], kStops[stop + 1][c], position - std::floor(position)));
    };
    colours.push_back(fmt::format("#{:02x}{:02x}{:02x}", part(0), part(1), part(2)));
  }
  return colours;
}

std::size_t shade_of(double value, const Axis& scale) {
  return static_cast<std::size_t>(
      std::clamp((value - scale.low) / (scale.high - scale.low) * kShades, 0.0, kShades - 1.0));
}

Axis colour_scale(const std::string& name, const std::vector<double>& values) {
  Axis scale = Axis::around(name, values);
  // A colour scale takes back the margins that `Axis::around` adds.
  const double margin = (scale.high - scale.low) * Axis::kMargin / (1 + 2 * Axis::kMargin);
  return {name, scale.low + margin, scale.high - margin};
}

/// Returns a colour scale that stops short of a few high values, if they would leave the rest of a map in one shade.
Axis map_scale(const std::string& name, std::vector<double> values) {
  // The scale may stop at this quantile. Its label speaks of "the top 1%".
  constexpr double kUsualShare = 0.99;
  // If nearly all values are the same, a scale that stopped there would have no width.
  constexpr double kLeastRelativeRange = 1e-6;
  Axis scale = colour_scale(name, values);
  std::erase_if(values, [](double value) { return !std::isfinite(value); });
  const double usual = values.empty() ? scale.high : quantile(values, kUsualShare);
  if (usual - scale.low > kLeastRelativeRange * (scale.high - scale.low) && usual < (scale.low + scale.high) / 2) {
    return {fmt::format("{} (the top 1% reach {})", name, rounded(scale.high, 3)), scale.low, usual};
  }
  return scale;
}

struct Look {
  Style style;
  double radius;
};

double largest_radius(const Plot& plot, const Dataset& data) {
  // The radius follows the points' spacing, so that neighbours seldom hide each other. Its limits keep the points of a
  // dense pattern visible, and those of a sparse pattern from looking like areas.
  constexpr double kShareOfSpacing = 0.55;
  constexpr double kLeastPixels = 2.2;
  constexpr double kMostPixels = 8.0;
  const double filled = plot.area().area() * drawn_share(*data.pattern.space);
  return std::clamp(kShareOfSpacing * std::sqrt(filled / static_cast<double>(data.pattern.points.size())), kLeastPixels,
                    kMostPixels);
}

void draw_points(Plot& plot, const std::vector<Point>& points, const std::function<Look(std::size_t)>& look,
                 const std::function<std::string(std::size_t)>& tip) {
  if (points.size() <= kMostSeparatePoints) {
    for (std::size_t k = 0; k < points.size(); ++k) {
      const Look each = look(k);
      plot.marker(points[k], each.style,
                  fmt::format("{} at ({}, {})", tip(k), rounded(points[k].x), rounded(points[k].y)), each.radius);
    }
    return;
  }
  const std::size_t stride = points.size() / kMostDrawnPoints + 1;
  std::map<std::pair<long, std::string>, std::string> paths;
  for (std::size_t k = 0; k < points.size(); k += stride) {
    const Look each = look(k);
    const Point p = plot.to_pixels(points[k]);
    paths[{std::lround(10 * each.radius), each.style.colour}] += fmt::format("M{:.1f} {:.1f}h0", p.x, p.y);
  }
  for (const auto& [key, path] : paths) {
    plot.draw(
        fmt::format(R"(<path d="{}" stroke="{}" stroke-width="{:.1f}" stroke-opacity="0.7" stroke-linecap="round"/>)",
                    path, key.second, static_cast<double>(key.first) / 5));
  }
  if (stride > 1) plot.legend({Symbol::kBand, "none"}, fmt::format("one point in {} is drawn", stride));
}

void draw_categories(Plot& plot, const Dataset& data, const Marks& marks) {
  // Only the commonest categories get colours of their own, since many colours are hard to tell apart.
  constexpr std::size_t kNamed = 6;
  std::vector<std::size_t> counts(marks.categories.size());
  for (const double value : marks.values) ++counts[static_cast<std::size_t>(value)];
  std::vector<std::size_t> order(counts.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return counts[a] > counts[b]; });
  std::vector<Style> styles(counts.size(), {Symbol::kDot, "#bbbbbb"});
  for (std::size_t rank = 0; rank < std::min(kNamed, order.size()) && counts[order[rank]] > 0; ++rank) {
    const bool squared = rank % 2 == 1 && marks.values.size() <= kMostSeparatePoints;
    styles[order[rank]] = {squared ? Symbol::kSquare : Symbol::kDot, colour::nth(rank)};
    plot.legend(styles[order[rank]], marks.categories[order[rank]]);
  }
  if (order.size() > kNamed) plot.legend(styles[order.back()], "others");
  const double radius = 0.4 * largest_radius(plot, data);
  const auto code = [&](std::size_t k) { return static_cast<std::size_t>(marks.values[k]); };
  draw_points(
      plot, data.pattern.points,
      [&](std::size_t k) {
        return Look{styles[code(k)], radius};
      },
      [&](std::size_t k) { return marks.categories[code(k)]; });
}

void draw_sizes(Plot& plot, const Dataset& data, const Marks& marks, bool signed_values) {
  const Axis scale = colour_scale("", marks.values);
  const double largest = largest_radius(plot, data);
  const Symbol symbol = marks.values.size() <= kMostSeparatePoints ? Symbol::kRing : Symbol::kDot;
  const auto look = [&](double value) {
    const double share = signed_values ? std::abs(value) / std::max(-scale.low, scale.high)
                                       : (value - scale.low) / (scale.high - scale.low);
    return Look{{symbol, signed_values && value > 0 ? colour::kVermilion : colour::kBlue},
                largest * (0.15 + 0.85 * std::clamp(share, 0.0, 1.0))};
  };
  draw_points(
      plot, data.pattern.points, [&](std::size_t k) { return look(marks.values[k]); },
      [&](std::size_t k) { return rounded(marks.values[k]); });
  for (const auto& [value, text] : scale.ticks(180, false))
    plot.legend(look(value).style, text, std::max(look(value).radius, 0.6));
}

std::string title_of(const PatternResult& result, const MarkTest& test) {
  return fmt::format("{}{} {}, p\u00A0=\u00A0{}",
                     test.is_of_points_alone() ? "" : shorten(result.mark_name(test), kMarkWidthInTitle) + ": ",
                     name_of(test.weighting), shorten(test.statistic.name, kStatisticWidthInTitle),
                     format_p(test.envelope.p_value));
}

/// L is so near r that its envelope would be too thin to see, so r is taken off.
std::vector<Plot> plot_centred_l(const PatternResult& result, const std::vector<const MarkTest*>& tests) {
  std::vector<Envelope> envelopes;
  std::vector<double> values;
  for (const MarkTest* test : tests) {
    Envelope& envelope = envelopes.emplace_back(test->envelope);
    for (auto* curve : {&envelope.observed, &envelope.lower, &envelope.upper, &envelope.central}) {
      for (std::size_t k = 0; k < curve->size(); ++k) values.push_back((*curve)[k] -= result.r[k]);
    }
  }
  std::vector<Plot> plots;
  plots.reserve(tests.size());
  for (std::size_t k = 0; k < tests.size(); ++k)
    plots.push_back(plot_envelope(title_of(result, *tests[k]), envelopes[k], result.r, Axis::around("L(r) − r", values),
                                  result.plan.test.envelope));
  return plots;
}

}  // namespace

Plot plot_envelope(const std::string& title, const Envelope& envelope, const std::vector<double>& r, const Axis& y,
                   const EnvelopePlan& plan) {
  Plot plot(title, {"Distance r", 0, r.back()}, y);
  // The open side of a one-sided envelope runs to the edge.
  auto lower = envelope.lower;
  auto upper = envelope.upper;
  for (std::size_t k = 0; k < r.size(); ++k) {
    if (std::isnan(lower[k])) lower[k] = std::isnan(upper[k]) ? kNaN : y.low;
    if (std::isnan(upper[k])) upper[k] = y.high;
  }
  plot.band(r, lower, upper, colour::kBand);
  plot.line(r, envelope.central, {Symbol::kDashes, colour::kGrey}, 1);
  plot.line(r, envelope.observed, {Symbol::kLine, colour::kInk});
  plot.legend({Symbol::kLine, colour::kInk}, "observed");
  plot.legend({Symbol::kDashes, colour::kGrey}, "null mean");
  if (entry_named(envelope_types(), plan.type).has_band)
    plot.legend({Symbol::kBand, colour::kBand}, rounded(100 * (1 - plan.alpha)) + "% envelope");
  for (const bool above : {true, false}) {
    std::vector<double> outside(r.size(), kNaN);
    bool any = false;
    for (const Departure& run : envelope.departures) {
      for (std::size_t k = run.first; run.above == above && k <= run.last; ++k, any = true)
        outside[k] = envelope.observed[k];
    }
    const Style style{Symbol::kLine, above ? colour::kVermilion : colour::kBlue};
    plot.line(r, outside, style, 3);
    if (any) plot.legend(style, above ? "above it" : "below it");
  }
  plot.hover(r, {{"observed", envelope.observed}, {"upper", envelope.upper}, {"lower", envelope.lower}});
  return plot;
}

Axis axis_for(const std::string& name, const Envelope& envelope) {
  std::vector<double> values;
  for (const auto* curve : {&envelope.observed, &envelope.lower, &envelope.upper})
    values.insert(values.end(), curve->begin(), curve->end());
  return Axis::around(name, values);
}

Plot plot_sides(const Dataset& data, const std::vector<std::string>& sides, const std::string& title) {
  Plot plot = spatial_plot(data, title);
  draw_space(plot, *data.pattern.space, false);
  const double radius = 0.5 * largest_radius(plot, data);
  const std::vector<std::pair<std::string, Look>> looks{{"", {{Symbol::kDot, "#bbbbbb"}, 0.6 * radius}},
                                                        {"above", {{Symbol::kDot, colour::kVermilion}, radius}},
                                                        {"below", {{Symbol::kSquare, colour::kBlue}, radius}}};
  for (const auto& kind : looks) {
    std::vector<Point> points;
    std::vector<std::size_t> numbers;
    for (std::size_t k = 0; k < sides.size(); ++k) {
      if (sides[k] != kind.first) continue;
      points.push_back(data.pattern.points[k]);
      numbers.push_back(k + 1);
    }
    draw_points(
        plot, points, [&](std::size_t) { return kind.second; },
        [&](std::size_t k) { return fmt::format("point {}", numbers[k]); });
    const Style shown =
        points.size() > kMostSeparatePoints ? Style{Symbol::kDot, kind.second.style.colour} : kind.second.style;
    plot.legend(shown, fmt::format("{} ({})", kind.first.empty() ? "others" : kind.first, points.size()));
  }
  return plot;
}

Plot plot_points(const Dataset& data, const Marks& marks, const std::string& title, bool signed_values) {
  Plot plot = spatial_plot(data, title);
  draw_space(plot, *data.pattern.space, false);
  marks.is_categorical() ? draw_categories(plot, data, marks) : draw_sizes(plot, data, marks, signed_values);
  return plot;
}

Plot plot_unmarked_points(const Dataset& data) {
  const std::size_t count = data.pattern.points.size();
  return plot_points(data, {"", std::vector<double>(count), {"point"}}, counted(count, "point"));
}

Plot plot_point_values(const Dataset& data, const std::vector<double>& values, const std::string& title,
                       const std::string& scale_name) {
  Plot plot = spatial_plot(data, title);
  draw_space(plot, *data.pattern.space, false);
  const Axis scale = colour_scale(scale_name, values);
  const auto colours = shades();
  const double radius = 0.5 * largest_radius(plot, data);
  draw_points(
      plot, data.pattern.points,
      [&](std::size_t k) {
        return Look{{Symbol::kDot, colours[shade_of(values[k], scale)]}, radius};
      },
      [&](std::size_t k) { return rounded(values[k]); });
  plot.colour_bar(colours, scale);
  return plot;
}

Plot plot_map(const Dataset& data, const Grid& grid, const std::vector<double>& values, const std::string& title,
              const std::string& scale_name) {
  Plot plot = spatial_plot(data, title);
  const Axis scale = map_scale(scale_name, values);
  // A cell that the boundary cuts may have its centre outside; it borrows a neighbour's value, under the mask.
  const auto shade_at = [&](std::size_t row, std::size_t column) {
    for (const auto& [up, across] :
         {std::pair{0, 0}, {0, 1}, {0, -1}, {1, 0}, {-1, 0}, {1, 1}, {-1, -1}, {1, -1}, {-1, 1}}) {
      if (row + up >= grid.rows || column + across >= grid.columns) continue;
      const double value = values[(row + up) * grid.columns + column + across];
      if (std::isfinite(value)) return shade_of(value, scale);
    }
    return kShades;
  };
  std::vector<std::string> paths(kShades + 1);
  for (std::size_t row = 0; row < grid.rows; ++row) {
    for (std::size_t first = 0, end = 0; first < grid.columns; first = end) {
      const std::size_t shade = shade_at(row, first);
      while (end < grid.columns && shade_at(row, end) == shade) ++end;
      paths[shade] += fmt::format("M{} {}.5H{}", first, row, end);
    }
  }
  const Point origin = plot.to_pixels({grid.box.x0, grid.box.y0});
  const double side = plot.to_pixels({grid.box.x0 + grid.cell_width(), 0}).x - origin.x;
  plot.draw(fmt::format(
      R"svg(<g transform="matrix({0:.5f} 0 0 -{0:.5f} {1:.2f} {2:.2f})" stroke-width="1.1" shape-rendering="crispEdges">)svg",
      side, origin.x, origin.y));
  const auto colours = shades();
  for (std::size_t k = 0; k < kShades; ++k) {
    if (!paths[k].empty()) plot.draw(fmt::format(R"(<path d="{}" stroke="{}"/>)", paths[k], colours[k]));
  }
  plot.draw("</g>");
  draw_space(plot, *data.pattern.space, true);
  plot.colour_bar(colours, scale);
  plot.hover(grid, scale_name, values);
  return plot;
}

std::vector<Plot> plot_envelopes(const PatternResult& result, std::size_t mark, const std::string& statistic) {
  std::vector<const MarkTest*> tests;
  std::vector<double> values;
  for (const MarkTest& test : result.tests) {
    if (test.mark != mark || test.statistic.name != statistic || test.envelope.observed.empty()) continue;
    tests.insert(test.weighting == Weighting::kHomogeneous ? tests.begin() : tests.end(), &test);
    for (const auto* curve :
         {&test.envelope.observed, &test.envelope.lower, &test.envelope.upper, &test.envelope.central}) {
      values.insert(values.end(), curve->begin(), curve->end());
    }
  }
  if (tests.empty()) return {};
  const Function function = tests[0]->function;
  const bool is_of_points = tests[0]->is_of_points_alone();
  std::string name = curve_title(statistic, result.plan.null.model->tests_residuals);
  if (function == Function::kJ) name += " through J";
  if (is_weighted_by_marks(function)) name = "Weighted " + words_for(function);
  if (is_of_points) name = words_for(function);
  if (is_of_points && function == Function::kL) return plot_centred_l(result, tests);
  const Axis y = Axis::around(name, values);
  std::vector<Plot> plots;
  plots.reserve(tests.size());
  for (const MarkTest* test : tests) {
    plots.push_back(plot_envelope(title_of(result, *test), test->envelope, result.r, y, result.plan.test.envelope));
  }
  return plots;
}

std::string envelope_caption(const Plan& plan) {
  const char* draws = words_for(*plan.null.model).draws;
  if (!entry_named(envelope_types(), plan.test.envelope.type).has_band)
    return fmt::format("The curve is compared with the mean curve of {} {}. This test has no band.",
                       plan.test.permutations, draws);
  return fmt::format(
      "The band is the {}global envelope of {}{} {}{}. If the observed curve leaves the band at any distance, the test "
      "rejects at the level {}.",
      plan.is_combined() ? "combined " : "", plan.test.is_screen ? "up to " : "", plan.test.permutations, draws,
      plan.test.second_stage > 0 ? ", adjusted for the fit" : "", plan.test.envelope.alpha);
}

}  // namespace marklab
