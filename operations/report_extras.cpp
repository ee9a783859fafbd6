#include "operations/report_extras.hpp"

#include "inference/analysis.hpp"
#include "inference/local/local_analysis.hpp"
#include "inference/plan/resolve.hpp"
#include "present/pages/local_report.hpp"
#include "present/ranking.hpp"

namespace marklab {
namespace {

Maps maps_for(const Pattern& pattern, const Result& result, AnalysisOptions options, const Host& host) {
  const bool has_use = result.plan.has_marks() ? !pattern.marks.empty() && !pattern.marks[0].is_combined()
                                               : result.plan.intensity || result.plan.null.surface;
  if (!has_use) return {};
  if (const double chosen = result.intensity.bandwidth.value; !std::isnan(chosen))
    options.intensity_bandwidth = {BandwidthRule::kGiven, chosen};
  const Purpose purpose = pattern.space->kind().dimension == 2 ? Purpose::kMapOnGrid : Purpose::kMapAtPoints;
  try {
    return map_pattern(pattern, resolve(options, purpose, shape_of(pattern)), result.seed, kReportMapCells).maps;
  } catch (const Untestable& error) {
    host.warn(fmt::format("The report has no maps: {}.", error.what()));
    return {};
  }
}

MappedResult with_maps(PatternResult result, const AnalysisOptions& options, const Host& host) {
  // A screen can find thousands of marks, and each mark that is shown costs its own maps and figures.
  constexpr std::size_t kMostScreenedShown = 6;
  auto& marks = result.data.pattern.marks;
  std::vector<std::size_t> shown;
  if (result.plan.test.is_screen) {
    for (const auto tests : rank_marks(result)) {
      if (tests[0].envelope.rejected && shown.size() < kMostScreenedShown) shown.push_back(tests[0].mark);
    }
  } else {
    make_dense(result.data.pattern);
    for (std::size_t mark = 0; mark < marks.size(); ++mark) shown.push_back(mark);
  }
  Pattern drawn = result.data.pattern;
  drawn.marks.clear();
  for (const std::size_t mark : shown) {
    marks[mark].make_dense();
    drawn.marks.push_back(marks[mark]);
  }
  Maps maps = maps_for(drawn, result, options, host);
  return {std::move(result), std::move(maps), std::move(shown)};
}

}  // namespace

std::vector<MappedResult> with_maps(const std::vector<PatternResult>& results, const AnalysisOptions& options,
                                    const Host& host) {
  std::vector<MappedResult> mapped;
  mapped.reserve(results.size());
  for (const PatternResult& result : results) mapped.push_back(with_maps(result, options, host));
  return mapped;
}

std::vector<PatternResult> with_shown_curves(std::vector<PatternResult> results) {
  for (PatternResult& result : results) {
    const auto shown = shown_points(result);
    if (shown.empty()) continue;
    const Result again =
        analyse_locally(result.data.pattern, result.plan, result.seed, {.keep_curves = true, .only = shown});
    for (std::size_t test = 0; test < again.tests.size(); ++test) {
      if (again.tests[test].points.empty()) continue;
      for (const std::size_t point : shown)
        result.tests[test].points[point].envelope = again.tests[test].points[point].envelope;
    }
  }
  return results;
}

}  // namespace marklab
