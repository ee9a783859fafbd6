#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "io/geometry/region.hpp"
#include "operations/pattern_input.hpp"
#include "operations/report_output.hpp"
#include "present/data/comparison_data.hpp"
#include "present/pages/comparison_report.hpp"
#include "present/words/comparison.hpp"

namespace marklab {
namespace {

const std::vector<std::string> kCompareFormats{"table", "csv", "json"};

ComparisonResult read_and_compare(const Request& request, const Settings& settings) {
  ExperimentReader reader({request.text("group"), request.text("subject"), request.text("block")});
  Printout unread(request, "table", true);
  std::vector<SubsetWarning> notes;
  const Table* table = nullptr;
  for_each_dataset(
      request, settings, Task::kComparison, unread,
      [&](Dataset data) {
        if (data.pattern.marks.empty() && settings.function == Function::kMarkCorrelation)
          fail("give a {}, or compare the points alone with {}", spelt("mark"), spelt("function", "pair-correlation"));
        for (const std::string& note : data.notes) notes.push_back({data.subset, note});
        reader.add(*table, std::move(data));
      },
      [&](const Table& read) { table = &read; });
  ComparisonResult result{.experiment = reader.finish()};
  at_place(result.experiment.source, [&] { contrasts_among(result.experiment.groups, settings.comparison.reference); });
  result.seed = seed_of(request);
  result.has_fitted_windows = is_fitted_to_points(request.text("window"));
  result.left_out = unread.failures();
  result.comparison =
      compare_groups(result.experiment, settings, RandomStream(result.seed), request.host.meter("Comparing"));
  const auto& tests = result.comparison.tests;
  if (std::all_of(tests.begin(), tests.end(), [](const GroupTest& test) { return !test.failure.empty(); }))
    fail("{}: {}", result.experiment.source, tests[0].failure);
  for (std::size_t k = 0; k < result.comparison.left_out.size(); ++k) {
    if (!result.comparison.left_out[k].empty())
      result.left_out.emplace_back(result.experiment.pattern_names[k], result.comparison.left_out[k]);
  }
  result.warnings = condense(notes, result.experiment.patterns.size(), 1);
  if (request.has("group_null") && request.settings().comparison.null != settings.comparison.null)
    result.warnings.push_back(describe_idle("group_null", "the subjects are always shuffled within " + spelt("block")));
  for (std::string& warning : comparison_warnings(result)) result.warnings.push_back(std::move(warning));
  return result;
}

/// Blocks are always shuffled, because random signs cannot keep a subject within its block.
Settings settings_for_comparison(const Request& request) {
  Settings settings = settings_for_data(request);
  if (request.has("block")) settings.comparison.null = GroupNull::kShuffle;
  return settings;
}

Reply perform_compare(const Request& request) {
  if (!request.has("by")) fail("say which column parts the table into patterns, with {}", spelt("by", "COLUMN"));
  const Settings settings = settings_for_comparison(request);
  check_settings(settings);
  if (settings.permutations == 0) fail("a comparison needs permutations. For the curves alone, use the command curves");
  const std::string format = request.choice("format", kCompareFormats);
  const ReportOutput report(request, "report");
  const auto result = std::make_shared<const ComparisonResult>(read_and_compare(request, settings));
  request.warn(result->warnings);
  Reply reply{.rows = [result] { return comparison_rows(*result); }};
  reply.text =
      format == "csv" ? to_csv(reply.rows()) : (format == "json" ? comparison_json(*result) : comparison_text(*result));
  if (report.wanted()) reply.finish = [=, call = request.call] { report.write(comparison_report(*result, call)); };
  return reply;
}

}  // namespace

Operation compare_operation() {
  using Topic = Option::Topic;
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
