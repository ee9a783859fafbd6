#include "core/base/error.hpp"
#include "inference/analysis.hpp"
#include "operations/pattern_input.hpp"
#include "operations/report_output.hpp"
#include "present/data/screen_data.hpp"
#include "present/pages/pattern_report.hpp"
#include "present/ranking.hpp"
#include "present/words/doubts.hpp"
#include "present/words/screen.hpp"

namespace marklab {
namespace {

const std::vector<std::string> kTestFormats{"table", "csv", "json"};

Maps maps_for(const Pattern& pattern, const PatternResult& result, const Request& request) {
  if (pattern.marks.empty() || pattern.marks[0].is_combined()) return {};
  AnalysisOptions settings = settings_for_data(request);
  if (const double chosen = result.intensity.bandwidth.value; !std::isnan(chosen)) {
    settings.intensity_bandwidth = {BandwidthRule::kGiven, chosen};
  }
  try {
    const bool as_image = pattern.space->kind().dimension == 2;
    const Plan plan = resolve(settings, as_image ? Purpose::kMapOnGrid : Purpose::kMapAtPoints, shape_of(pattern));
    return map_pattern(pattern, plan, result.seed, kReportMapCells).maps;
  } catch (const Untestable& error) {
    request.warn({fmt::format("The report has no maps: {}.", error.what())});
    return {};
  }
}

/// A screen shows the first few marks that reject, and any other test all marks.
MappedResult for_report(PatternResult result, const Request& request) {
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
  Maps maps = maps_for(drawn, result, request);
  return {std::move(result), std::move(maps), std::move(shown)};
}

void add_screen(const PatternResult& result, Printout& printout) {
  printout.warn(warnings_of(result), result.data.subset);
  printout.add(
      result.data.subset, [rows = screen_rows(result)] { return rows; },
      [&] { return printout.format() == "json" ? screen_json(result) : screen_text(result); });
}

Reply perform_test(const Request& request) {
  const AnalysisOptions settings = settings_for_data(request);
  check_options(settings);
  if (settings.permutations == 0) fail("a test needs permutations. For the curves alone, use the command curves");
  if (settings.screen && request.has("keep_permuted"))
    fail("a screen keeps no permuted curves. Test the marks that it finds by themselves");
  const std::uint64_t seed = seed_of(request);
  const ReportOutput report(request, "report");
  Printout printout(request, request.choice("format", kTestFormats), request.has("by"));
  std::vector<MappedResult> results;
  const auto failures = for_each_dataset(
      request, settings, printout,
      [&](Dataset data) {
        if (data.pattern.marks.empty()) fail("the pattern has no marks");
        const Plan plan = resolve(settings, Purpose::kTest, shape_of(data.pattern));
        Result found = analyse(data.pattern, plan, Seed(seed),
                               {request.host.meter(data.subset.empty() ? "Testing" : data.subset),
                                request.has("keep_permuted"), settings.screen ? Detail::kEffect : Detail::kAll});
        PatternResult result = with_data(std::move(found), std::move(data));
        if (report.wanted()) results.push_back(for_report(result, request));
        settings.screen ? add_screen(result, printout) : printout.add_tests(std::move(result));
      },
      {}, true);
  Reply reply = printout.reply();
  if (report.wanted())
    reply.finish = [=, call = request.call] { report.write(pattern_report(results, failures, call)); };
  return reply;
}

}  // namespace

Operation test_operation() {
  using Topic = OptionSpec::Topic;
  return Operation{"test", "Test whether a pattern's marks depend on the distance between points",
                   input_arguments(true), perform_test}
      .with({format_argument(kTestFormats),
             {"full", "", "Tell of every group and mark in words, however many there are"}})
      .with(report_arguments())
      .with_options({Topic::kCurves, Topic::kIntensity, Topic::kPermutations, Topic::kScreen, Topic::kNull,
                     Topic::kTrend, Topic::kEnvelope});
}

}  // namespace marklab
