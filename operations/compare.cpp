#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "inference/analysis.hpp"
#include "io/geometry/region.hpp"
#include "operations/pattern_input.hpp"
#include "operations/report_output.hpp"
#include "present/data/comparison_data.hpp"
#include "present/pages/comparison_report.hpp"
#include "present/words/comparison.hpp"
#include "present/words/doubts.hpp"
#include "present/words/reading_doubts.hpp"

namespace marklab {
namespace {

const std::vector<std::string> kCompareFormats{"table", "csv", "json"};

ComparisonResult read_and_compare(const Request& request, const AnalysisOptions& settings) {
  ExperimentReader reader({request.text("group"), request.text("subject"), request.text("block")});
  Printout unread(request, "table", true);

  const Table* table = nullptr;
  for_each_dataset(
      request, settings, unread,
      [&](Dataset data) {
        if (data.pattern.marks.empty() && settings.function == Function::kMarkCorrelation)
          fail("give a {}, or compare the points alone with {}", spelt("mark"), spelt("function", "pair-correlation"));

        reader.add(*table, std::move(data));
      },
      [&](const Table& read) { table = &read; });
  NamedExperiment experiment = reader.finish();
  experiment.unread = unread.failures();
  experiment.has_fitted_windows = is_fitted_to_points(request.text("window"));
  DataShape shape = shape_of(experiment.patterns);
  shape.has_blocks = request.has("block");
  const Plan plan = resolve(settings, Purpose::kComparison, shape);
  at_place(experiment.source, [&] { contrasts_among(experiment.groups, plan.comparison.reference); });
  Result found = compare_groups(experiment, plan, Seed(seed_of(request)), request.host.meter("Comparing"));
  return with_data(std::move(found), std::move(experiment));
}

Reply perform_compare(const Request& request) {
  if (!request.has("by")) fail("say which column parts the table into patterns, with {}", spelt("by", "COLUMN"));
  const AnalysisOptions settings = settings_for_data(request);
  check_options(settings);
  if (settings.permutations == 0) fail("a comparison needs permutations. For the curves alone, use the command curves");
  const std::string format = request.choice("format", kCompareFormats);
  const ReportOutput report(request, "report");
  const auto result = std::make_shared<const ComparisonResult>(read_and_compare(request, settings));
  request.warn(warnings_of(*result));
  Reply reply{.rows = [result] { return comparison_rows(*result); }};
  reply.text =
      format == "csv" ? to_csv(reply.rows()) : (format == "json" ? comparison_json(*result) : comparison_text(*result));
  if (report.wanted()) reply.finish = [=, call = request.call] { report.write(comparison_report(*result, call)); };
  return reply;
}

}  // namespace

Operation compare_operation() {
  using Topic = OptionSpec::Topic;
  return Operation{"compare", "Test whether groups of patterns differ, with the subject as the unit",
                   input_arguments(false), perform_compare}
      .with({{"group", "COLUMN", "The groups to compare", Argument::Use::kRequired},
             {"subject", "COLUMN", "The patient or site that a pattern is from [each is a subject]"},
             {"block", "COLUMN", "Shuffle the groups within these only, for a paired design"},
             format_argument(kCompareFormats)})
      .with(report_arguments())
      .with_options({Topic::kCurves, Topic::kIntensity, Topic::kPermutations, Topic::kGroups, Topic::kEnvelope});
}

}  // namespace marklab
