#include "studies/report/study_report.hpp"

#include <fmt/format.h>

#include <array>

#include "core/base/text.hpp"
#include "present/pages/pattern_plots.hpp"
#include "present/words/doubts.hpp"
#include "studies/report/estimate_plots.hpp"
#include "studies/report/heat_maps.hpp"
#include "studies/report/rate_series.hpp"
#include "studies/report/study_plots.hpp"
#include "studies/summary.hpp"
#include "studies/summary_tables.hpp"

namespace marklab {
namespace {

/// If a study has more powers than this, only one cell and one variant of each scenario get panels.
constexpr std::size_t kMostDeparturePanels = 24;

/// About this many characters of a table fit across the page.
constexpr std::size_t kReportTableWidth = 130;

void add_rate_figures(Page& page, const Tally& tally) {
  page.heading("Plots of the rates");
  const std::array<std::string, 2> measures{"power", "type-i-error"};
  for (const std::string& measure : measures) {
    page.figure(plot_rate_curves(tally, measure),
                measure_name(measure) + " against a parameter. The bars are 95% Wilson intervals.");
  }
  for (const std::string& measure : measures)
    page.figure(plot_rates(tally, measure), measure_name(measure) + ". The bars are 95% Wilson intervals.");
  for (const std::string& measure : measures) {
    page.figure(plot_heat_maps(tally, measure),
                measure_name(measure) + " in per cent, for each combination of the parameters.");
  }
}

void add_methods(Page& page, const StudyMethods& methods) {
  page.heading("Methods");
  for (const auto& [heading, paragraphs] : methods.parts) {
    page.heading(heading, 3);
    for (const std::string& paragraph : paragraphs) page.paragraph(paragraph);
  }
  page.cite(methods.cited);
}

void add_departures(Page& page, const Tally& tally) {
  const Design& design = tally.design();
  const auto chosen = example_cells(design);
  const auto powers =
      std::count_if(design.rates.begin(), design.rates.end(), [](const Rate& rate) { return rate.measure == "power"; });
  const bool all = static_cast<std::size_t>(powers) <= kMostDeparturePanels;
  std::vector<std::size_t> shown;
  for (std::size_t k = 0; k < design.rates.size(); ++k) {
    const Rate& rate = design.rates[k];
    const bool stands_for_scenario = std::count(chosen.begin(), chosen.end(), rate.cell) > 0 &&
                                     rate.variant == design.rates[design.cells[rate.cell].first_rate].variant;
    if (rate.measure == "power" && rate.is_test() && rate.has_curve() && tally.rates()[k].tested > 0 &&
        (all || stands_for_scenario))
      shown.push_back(k);
  }
  if (!shown.empty()) page.heading("Where the curves leave their envelopes");
  page.figure(plot_departures(tally, shown),
              fmt::format("At each distance, the share of replicates whose curve is above or below its envelope.{}",
                          all ? ""
                              : " Each scenario is shown for its last parameter values and its first variant. The "
                                "results file has the rest."));
}

void add_example(Page& page, const Example& example) {
  page.heading(example.label, 3);
  if (!example.result) return page.list({"This replicate could not be tested: " + example.failure}, true);
  const PatternResult& result = *example.result;
  const bool is_tested = result.plan.test.permutations > 0;
  const std::string caption = fmt::format("{}. {}", join_labels({result.data.source, result.data.subset}),
                                          is_tested ? envelope_caption(result.plan) : "");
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

Page study_report(const Tally& tally, const std::vector<CurveSummary>& curves, const StudyMethods& methods,
                  const std::vector<Example>& examples, const StudySource& source,
                  const std::vector<std::string>& warnings) {
  const Design& design = tally.design();
  Page page("Simulation study: " + design.name);
  page.list(warnings, true);
  if (!tally.complete()) page.list({describe_partial(tally)}, true);
  const bool has_tests =
      std::any_of(design.rates.begin(), design.rates.end(), [](const Rate& rate) { return rate.is_test(); });
  if (has_tests) {
    page.heading("Power and type I error");
    for (const TextTable& table : summary_tables(tally, Uncertainty::kInterval, kReportTableWidth)) page.table(table);
  } else if (tally.complete()) {
    page.list(describe_gaps(tally), true);
  }
  if (!curves.empty()) {
    page.heading("Estimates");
    page.table(curve_summary_table(design, curves));
  }
  // A study can have a hundred plots, below which a reader would not find the Methods.
  add_methods(page, methods);
  if (has_tests) add_rate_figures(page, tally);
  if (!curves.empty()) page.heading("Plots of the estimates");
  for (const auto& panels : plot_estimates(design, curves)) {
    page.figure(panels, panels.size() > 1
                            ? "The mean curves, their bias, and their root mean squared error about the truth."
                            : "The mean curves over the replicates.");
  }
  add_departures(page, tally);

  const std::vector<Plot> nulls = plot_null_p_values(tally);
  if (!nulls.empty()) page.heading("Null p-values");
  page.figure(nulls,
              "The distribution of the p-values for the null marks, pooled over the parameters and statistics of each "
              "scenario. An exact test follows the diagonal.");

  if (!examples.empty()) page.heading("First replicates");
  for (const Example& example : examples) add_example(page, example);
  page.heading("Study file");
  page.listing(source.text);
  return page;
}

}  // namespace marklab
