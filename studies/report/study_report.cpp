#include "studies/report/study_report.hpp"

#include <fmt/format.h>

#include "core/base/text.hpp"
#include "present/pages/pattern_plots.hpp"
#include "present/words/doubts.hpp"
#include "present/words/methods.hpp"
#include "studies/report/estimate_plots.hpp"
#include "studies/report/study_plots.hpp"
#include "studies/summary.hpp"

namespace marklab {
namespace {

/// If a study has more powers than this, only one cell and one variant of each scenario get panels.
constexpr std::size_t kMostDeparturePanels = 24;

void add_departures(Page& page, const Tally& tally) {
  const Design& design = tally.design();
  const auto chosen = example_cells(design);
  const auto powers =
      std::count_if(design.rates.begin(), design.rates.end(), [](const Rate& rate) { return rate.measure == "power"; });
  const bool all = static_cast<std::size_t>(powers) <= kMostDeparturePanels;
  std::vector<Plot> panels;
  for (std::size_t k = 0; k < design.rates.size(); ++k) {
    const Rate& rate = design.rates[k];
    const bool stands_for_scenario = std::count(chosen.begin(), chosen.end(), rate.cell) > 0 &&
                                     rate.variant == design.rates[design.cells[rate.cell].first_rate].variant;
    if (rate.measure == "power" && rate.is_test() && rate.has_curve() && (all || stands_for_scenario))
      panels.push_back(plot_departures(tally, k));
  }
  if (!panels.empty()) page.heading("Where the curves leave their envelopes");
  page.figure(
      panels,
      fmt::format(
          "At each distance, the share of replicates whose curve is above or below its envelope.{}",
          all ? ""
              : " Each scenario is shown for its last parameter values and first variant; the results file has all."));
}

void add_example(Page& page, const Example& example) {
  page.heading(example.label, 3);
  if (!example.result) return page.list({"This replicate could not be tested: " + example.failure}, true);
  const PatternResult& result = *example.result;
  page.methods(describe_methods(result));
  const bool is_tested = result.plan.test.permutations > 0;
  const std::string caption = fmt::format("{}. {}", result.data.source, is_tested ? envelope_caption(result.plan) : "");
  if (result.data.pattern.marks.empty()) {
    std::vector<Plot> panels;
    for (const CurvePlan& curve : result.plan.curves) {
      if (!is_tested) continue;
      for (Plot& plot : plot_envelopes(result, 0, curve.statistic.name)) panels.push_back(std::move(plot));
    }
    panels.push_back(plot_unmarked_points(result.data));
    return page.figure(panels, caption);
  }
  if (!result.data.pattern.marks[0].problem.empty()) return page.list(warnings_of(result), true);
  std::vector<Plot> panels;
  for (const Statistic& statistic : result.plan.statistics_for(kind_of(result.data.pattern.marks[0]))) {
    if (!is_tested) continue;
    for (Plot& plot : plot_envelopes(result, 0, statistic.name)) panels.push_back(std::move(plot));
  }
  const Pattern& pattern = result.data.pattern;
  panels.push_back(plot_points(result.data, pattern.marks[0],
                               counted(pattern.points.size(), "point") +
                                   (pattern.marks[0].is_categorical() ? ", coloured by mark" : ", sized by mark")));
  page.figure(panels, caption);
}

}  // namespace

std::vector<std::size_t> example_cells(const Design& design) {
  std::vector<std::size_t> cells;
  for (std::size_t k = 0; k < design.cells.size(); ++k) {
    if (k + 1 == design.cells.size() || design.cells[k + 1].scenario != design.cells[k].scenario) cells.push_back(k);
  }
  return cells;
}

Page study_report(const Tally& tally, const std::vector<CurveSummary>& curves, const std::vector<Example>& examples,
                  const StudySource& source, const std::vector<std::string>& warnings) {
  const Design& design = tally.design();
  Page page("Simulation study: " + design.name);
  page.list(warnings, true);
  if (!tally.complete()) page.list({describe_partial(tally)}, true);
  if (std::any_of(design.rates.begin(), design.rates.end(), [](const Rate& rate) { return rate.is_test(); })) {
    page.heading("Power and type I error");
    page.table(summary_table(tally, true));
  } else if (tally.complete()) {
    page.list(describe_gaps(tally), true);
  }
  for (const std::string measure : {"power", "type-i-error"}) {
    const std::string name = measure == "power" ? "Power" : "Type I error";
    page.figure(plot_rate_curves(tally, measure),
                name + " against a parameter, with 95% Wilson intervals. Dashed curves are homogeneous tests.");
  }
  page.figure(plot_rates(tally, "power"), "Power, with 95% Wilson intervals.");
  page.figure(plot_rates(tally, "type-i-error"), "Type I error, with 95% Wilson intervals.");
  if (!curves.empty()) {
    page.heading("Estimates");
    page.table(curve_summary_table(design, curves));
  }
  for (const auto& panels : plot_estimates(design, curves)) {
    page.figure(panels, panels.size() > 1
                            ? "The mean curves, their bias, and their root mean squared error about the truth."
                            : "The mean curves over the replicates.");
  }
  add_departures(page, tally);

  std::vector<Plot> nulls;
  for (const std::size_t cell : example_cells(design)) {
    for (Plot& plot : plot_null_p_values(tally, design.cells[cell].scenario)) nulls.push_back(std::move(plot));
  }
  if (!nulls.empty()) page.heading("Null p-values");
  page.figure(nulls,
              "The distribution of the p-values under the null marks, pooled within each scenario. An exact test "
              "follows the diagonal.");

  if (!examples.empty()) page.heading("First replicates");
  for (const Example& example : examples) add_example(page, example);
  page.heading("Study file");
  page.listing(source.text);
  return page;
}

}  // namespace marklab
