#include "present/pages/comparison_report.hpp"

#include <fmt/format.h>
#include <filesystem>

#include "core/base/text.hpp"
#include "core/choices.hpp"
#include "present/pages/pattern_plots.hpp"
#include "present/words/choice_words.hpp"
#include "present/words/comparison.hpp"
#include "present/words/doubts.hpp"
#include "present/words/findings.hpp"
#include "present/words/statistic_words.hpp"

namespace marklab {
namespace {

// Longer names of groups, and of their column, are shortened to these widths, so that legends and titles fit.
constexpr std::size_t kGroupWidthInLegend = 36;
constexpr std::size_t kGroupWidthInTitle = 30;
constexpr std::size_t kColumnWidthInTitle = 20;

Plot plot_subjects(const ComparisonResult& result, const MarkTest& test, const std::string& title) {
  // Each subject's curve is thinned to this many vertices, so that many subjects do not swell the file.
  constexpr std::size_t kMostVertices = 130;
  const auto& r = result.r;
  const NamedExperiment& experiment = result.experiment;
  std::vector<double> values;
  for (const auto& curve : test.groups.subject_curves) values.insert(values.end(), curve.begin(), curve.end());
  Plot plot(title, {"Distance r", 0, r.back()},
            Axis::around(test.function == Function::kMarkCorrelation ? curve_title(test.statistic.name)
                                                                     : words_for(test.function),
                         values));
  plot.draw(R"(<g opacity="0.3">)");
  for (std::size_t subject = 0; subject < experiment.subjects.size(); ++subject) {
    const auto& curve = test.groups.subject_curves[subject];
    std::vector<double> x;
    std::vector<double> y;
    for (std::size_t k = 0; k < curve.size(); k += 1 + curve.size() / kMostVertices) {
      x.push_back(r[k]);
      y.push_back(curve[k]);
    }
    plot.line(x, y, {Symbol::kLine, colour::nth(experiment.subjects[subject].group)}, 0.8);
  }
  plot.draw("</g>");
  std::vector<std::pair<std::string, std::vector<double>>> series;
  for (std::size_t group = 0; group < experiment.groups.size(); ++group) {
    const Style style{group % 2 == 0 ? Symbol::kLine : Symbol::kDashes, colour::nth(group)};
    plot.line(r, test.groups.means[group], style, 2.5);
    plot.legend(style, fmt::format("{} ({})", shorten(experiment.groups[group], kGroupWidthInLegend),
                                   result.size_in(test, group).subjects));
    series.emplace_back(experiment.groups[group], test.groups.means[group]);
  }
  plot.hover(r, series);
  return plot;
}

}  // namespace

Page comparison_report(const ComparisonResult& result) {
  const auto& groups = result.experiment.groups;
  const Plan& plan = result.plan;
  Page page("Groups of patterns in " + std::filesystem::path(result.experiment.source).filename().string());
  page.heading("Findings");
  page.paragraph(describe_experiment(result));
  page.paragraph(comparison_hypothesis(result));
  page.list(comparison_findings(result));
  page.list(warnings_of(result), true);
  page.table(comparison_table(result));
  page.heading("Figures");
  for (const MarkTest& test : result.tests) {
    if (!test.failure.empty()) continue;
    const std::string mark = shorten(result.mark_name(test), kMarkWidthInTitle);
    const std::string name = fmt::format("{}{} {}", mark.empty() ? "" : mark + ": ", name_of(test.weighting),
                                         shorten(test.statistic.name, kStatisticWidthInTitle));
    std::vector panels{
        plot_subjects(result, test, fmt::format("{}, p\u00A0=\u00A0{}", name, format_p(test.envelope.p_value)))};
    for (const Contrast& contrast : test.groups.contrasts)
      panels.push_back(plot_envelope(
          fmt::format("{0} {1} minus {0} {2}", shorten(result.experiment.columns.group, kColumnWidthInTitle),
                      shorten(groups[contrast.first], kGroupWidthInTitle),
                      shorten(groups[contrast.second], kGroupWidthInTitle)),
          contrast.envelope, result.r, axis_for("Welch's t", contrast.envelope), plan.test.envelope));
    page.figure(panels,
                fmt::format("{}. The first panel shows each subject's curve as a thin line, and each group's mean as a "
                            "thick line. Its legend gives the numbers of subjects. Each further panel shows the "
                            "difference between two groups, divided by its standard error (Welch's t). If a difference "
                            "leaves its band at any distance, the test rejects at the level {}.",
                            name, plan.test.envelope.alpha));
  }
  page.heading("Methods");
  page.methods(describe_methods(result));
  return page;
}

}  // namespace marklab
