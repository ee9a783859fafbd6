#include "cli/console.hpp"
#include "core/base/error.hpp"
#include "operations/pattern_input.hpp"
#include "operations/report_output.hpp"
#include "report/pattern_report.hpp"

namespace marklab {
namespace {

const std::vector<std::string> kFormats{"table", "csv", "json"};

Maps maps_for(const PatternResult& result) {
  Settings settings = result.settings();
  if (const double chosen = result.analysis.intensity.bandwidth.value; !std::isnan(chosen)) {
    settings.intensity.rule = BandwidthRule::kGiven;
    settings.intensity.bandwidth = chosen;
  }
  try {
    const Pattern& pattern = result.data.pattern;
    return make_maps(pattern, settings, pattern.space->map_places(kReportMapCells), RandomStream(result.seed));
  } catch (const Untestable& error) {
    warn({fmt::format("The report has no maps: {}.", error.what())});
    return {};
  }
}

void run(const Invocation& invocation) {
  const Settings settings = invocation.settings();
  check_settings(settings);
  const std::uint64_t seed = seed_of(invocation);
  const ReportOutput report(invocation.text("--report"), invocation.text("--figures"), invocation.has("--force"));
  Printout printout(invocation.choice("--format", kFormats), invocation.has("--by"));
  std::vector<MappedResult> results;
  const auto failures = for_each_dataset(invocation, settings, printout, [&](Dataset data) {
    Analysis analysis;
    {
      ProgressMeter meter(data.group.empty() ? "Testing" : data.group);
      analysis = analyse(data.pattern, settings, RandomStream(seed), {meter.callback()});
    }
    const PatternResult result = make_result(std::move(data), seed, std::move(analysis));
    printout.add_tests(result);
    if (report.wanted()) results.push_back({result, maps_for(result)});
  });
  print(printout.text());
  if (report.wanted()) report.write(pattern_report(results, failures, invocation.command_line));
}

}  // namespace

Command test_command() {
  using Topic = Option::Topic;
  return Command{"test", "Test whether a pattern's marks depend on the distance between points", input_arguments(true),
                 run}
      .with({format_argument(kFormats),
             {"--report", "FILE.html", "Also write a report with figures"},
             {"--figures", "DIR", "Also write the figures as SVG files"},
             force_argument()})
      .with_options({Topic::kCurves, Topic::kIntensity, Topic::kPermutations, Topic::kEnvelope});
}

}  // namespace marklab
