#include "present/pages/local_report.hpp"

#include <fmt/format.h>
#include <filesystem>

#include "core/base/text.hpp"
#include "core/choices.hpp"
#include "inference/local/discoveries.hpp"
#include "present/pages/pattern_plots.hpp"
#include "present/pages/space_drawing.hpp"
#include "present/words/doubts.hpp"
#include "present/words/findings.hpp"
#include "present/words/local.hpp"
#include "present/words/methods.hpp"

namespace marklab {
namespace {

/// Returns at most two points that stand out: the clearest, and the clearest whose side is different.
std::vector<std::size_t> plainest_points(const PatternResult& result, std::size_t test) {
  std::vector<std::size_t> points;
  for (const std::size_t point : discoveries(result, result.tests[test])) {
    if (points.empty() || (points.size() == 1 && side_of(result.tests[test].points[point].envelope) !=
                                                     side_of(result.tests[test].points[points[0]].envelope)))
      points.push_back(point);
  }
  return points;
}

void add_local_test(Page& page, const PatternResult& result, std::size_t index) {
  const MarkTest& test = result.tests[index];
  const auto& points = result.tests[index].points;
  const std::string name = fmt::format("{}: {} {}", shorten(result.mark_name(test), kMarkWidthInTitle),
                                       name_of(test.weighting), shorten(test.statistic.name, kStatisticWidthInTitle));
  std::vector<std::string> sides(points.size());
  for (const std::size_t point : discoveries(result, test)) sides[point] = side_of(points[point].envelope);
  std::vector panels{plot_sides(result.data, sides, name)};
  if (const auto front = front_view(result.data))
    panels.push_back(plot_sides(*front, sides, "The same, seen from the front"));
  for (const std::size_t point : plainest_points(result, index)) {
    const Envelope& envelope = points[point].envelope;
    const Point place = result.data.pattern.points[point];
    panels.push_back(plot_envelope(fmt::format("Point {} at ({}, {}), adjusted p\u00A0=\u00A0{}", point + 1,
                                               rounded(place.x), rounded(place.y), format_p(points[point].p_fdr)),
                                   envelope, result.r, axis_for("Local " + test.statistic.name, envelope),
                                   result.plan.test.envelope));
  }
  page.figure(panels,
              fmt::format("{}. The map shows the points that stand out at a false discovery rate of {}, and whether "
                          "each one's curve is above or below its envelope.{}",
                          name, result.plan.test.envelope.alpha,
                          test.envelope.rejected ? " Each plot of a curve shows the clearest point on one side." : ""));
}

}  // namespace

std::vector<std::size_t> shown_points(const PatternResult& result) {
  std::vector<std::size_t> shown;
  for (std::size_t test = 0; test < result.tests.size(); ++test) {
    for (const std::size_t point : plainest_points(result, test)) shown.push_back(point);
  }
  return shown;
}

Page local_report(const std::vector<PatternResult>& results, const std::vector<std::string>& failures) {
  Page page("Local mark correlation in " + std::filesystem::path(results.at(0).data.source).filename().string());
  page.list(failures, true);
  for (const PatternResult& result : results) {
    page.heading(result.data.subset.empty() ? "Findings" : result.data.subset);
    const std::vector<std::string> sentences = local_findings(result);
    page.paragraph(describe_data(result.data) + " " + sentences[0]);
    page.list({sentences.begin() + 1, sentences.end()});
    page.list(warnings_of(result), true);
    page.table(local_table(result));
    for (std::size_t test = 0; test < result.tests.size(); ++test) {
      if (!result.tests[test].points.empty()) add_local_test(page, result, test);
    }
    page.heading("Methods", 3);
    page.methods(describe_methods(result));
  }
  return page;
}

}  // namespace marklab
