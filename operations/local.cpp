#include "present/words/local.hpp"
#include "core/base/error.hpp"
#include "inference/local/local_analysis.hpp"
#include "operations/pattern_input.hpp"
#include "operations/report_output.hpp"
#include "present/data/local_points.hpp"
#include "present/pages/local_report.hpp"
#include "present/words/doubts.hpp"

namespace marklab {
namespace {

const std::vector<std::string> kLocalFormats{"table", "csv", "json", "geojson"};

/// Only JSON keeps every point's curves, so those of a report are computed again.
PatternResult with_shown_curves(PatternResult result) {
  const auto shown = shown_points(result);
  if (shown.empty()) return result;
  const Result again = analyse_locally(result.data.pattern, result.plan, result.seed, {{}, true, shown});
  for (std::size_t test = 0; test < again.tests.size(); ++test) {
    if (again.tests[test].points.empty()) continue;
    for (const std::size_t point : shown)
      result.tests[test].points[point].envelope = again.tests[test].points[point].envelope;
  }
  return result;
}

Reply perform_local(const Request& request) {
  AnalysisOptions settings = settings_for_data(request);
  settings.local = true;
  check_options(settings);
  const std::uint64_t seed = seed_of(request);
  const ReportOutput report(request, "report");
  const std::string format = request.choice("format", kLocalFormats);
  Printout printout(request, format, request.has("by"));
  std::vector<PatternResult> results;
  std::string system = request.text("crs");
  const auto failures = for_each_dataset(
      request, settings, printout,
      [&](Dataset data) {
        if (data.pattern.marks.empty()) fail("the pattern has no marks");
        if (!data.projection.empty()) system = data.projection;
        const Plan plan = resolve(settings, Purpose::kLocalTest, shape_of(data.pattern));
        Result found =
            analyse_locally(data.pattern, plan, Seed(seed),
                            {request.host.meter(data.subset.empty() ? "Testing" : data.subset), format == "json"});
        PatternResult result = with_data(std::move(found), std::move(data));
        printout.warn(warnings_of(result), result.data.subset);
        printout.add(
            result.data.subset, [rows = local_rows(result)] { return rows; },
            [&] { return format == "json" ? local_json(result) : local_text(result); });
        if (report.wanted()) results.push_back(with_shown_curves(std::move(result)));
      },
      [&](const Table& table) {
        if (const auto& own = table.system(); own && system.empty() && !request.has("x")) system = own->code;
      });
  Reply reply = printout.reply();
  if (format == "geojson") reply.text = points_geojson(reply.rows(), system == "none" ? "" : system);
  if (report.wanted()) reply.finish = [=, call = request.call] { report.write(local_report(results, failures, call)); };
  return reply;
}

}  // namespace

Operation local_operation() {
  using Topic = OptionSpec::Topic;
  return Operation{"local", "Find the points whose neighbours' marks stand out", input_arguments(true), perform_local}
      .with({format_argument(kLocalFormats)})
      .with(report_arguments())
      .with_options({Topic::kCurves, Topic::kIntensity, Topic::kPermutations, Topic::kNull, Topic::kEnvelope});
}

}  // namespace marklab
