#include "core/base/error.hpp"
#include "operations/pattern_input.hpp"
#include "operations/report_output.hpp"
#include "report/pattern_report.hpp"

namespace marklab {
namespace {

const std::vector<std::string> kTestFormats{"table", "csv", "json"};

Maps maps_for(const PatternResult& result, const Request& request) {
  if (result.data.pattern.marks[0].is_combined()) return {};
  Settings settings = result.settings();
  if (const double chosen = result.analysis.intensity.bandwidth.value; !std::isnan(chosen)) {
    settings.intensity.rule = BandwidthRule::kGiven;
    settings.intensity.bandwidth = chosen;
  }
  try {
    const Pattern& pattern = result.data.pattern;
    const bool as_image = pattern.space->kind().dimension == 2;
    return make_maps(pattern, settings,
                     as_image ? std::optional(pattern.space->map_places(kReportMapCells)) : std::nullopt,
                     RandomStream(result.seed));
  } catch (const Untestable& error) {
    request.warn({fmt::format("The report has no maps: {}.", error.what())});
    return {};
  }
}

Reply perform_test(const Request& request) {
  const Settings settings = settings_for_data(request);
  check_settings(settings);
  if (settings.permutations == 0) fail("a test needs permutations. For the curves alone, use the command curves");
  const std::uint64_t seed = seed_of(request);
  const ReportOutput report(request, "report");
  Printout printout(request, request.choice("format", kTestFormats), request.has("by"));
  std::vector<MappedResult> results;
  const auto failures = for_each_dataset(request, settings, printout, [&](Dataset data) {
    if (data.pattern.marks.empty()) fail("the pattern has no marks");
    Analysis analysis =
        analyse(data.pattern, settings, RandomStream(seed),
                {request.host.meter(data.group.empty() ? "Testing" : data.group), request.has("keep_permuted")});
    PatternResult result = make_result(std::move(data), seed, std::move(analysis));
    if (report.wanted()) results.push_back({result, maps_for(result, request)});
    printout.add_tests(std::move(result));
  });
  Reply reply = printout.reply();
  if (report.wanted())
    reply.finish = [=, call = request.call] { report.write(pattern_report(results, failures, call)); };
  return reply;
}

}  // namespace

Operation test_operation() {
  using Topic = Option::Topic;
  return Operation{"test", "Test whether a pattern's marks depend on the distance between points",
                   input_arguments(true), perform_test}
      .with({format_argument(kTestFormats),
             {"full", "", "Tell of every group and mark in words, however many there are"}})
      .with(report_arguments())
      .with_options(
          {Topic::kCurves, Topic::kIntensity, Topic::kPermutations, Topic::kNull, Topic::kTrend, Topic::kEnvelope});
}

}  // namespace marklab
