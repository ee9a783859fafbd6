// The command compare: tests whether groups of patterns differ.

#include "inference/plan/resolve.hpp"
#include "operations/datasets.hpp"
#include "present/data/comparison_data.hpp"
#include "present/pages/comparison_report.hpp"
#include "present/words/comparison.hpp"
#include "present/words/doubts.hpp"

namespace marklab {
namespace {

const std::vector kCompareFormats{Format::kTable, Format::kCsv, Format::kJson};

struct CompareOptions : PatternOptions {
  ExperimentColumns columns;
};

CompareOptions parse_compare(const Request& request) {
  if (!request.has("by")) fail("say which column parts the table into patterns, with {}", spelt("by", "COLUMN"));
  CompareOptions options{parse_pattern_options(request, kCompareFormats)};
  options.columns = {request.text("group"), request.text("subject"), request.text("block")};
  for (const char* name : {"group", "subject", "block"}) {
    if (request.has(name)) options.data.selection.labels.push_back(request.text(name));
  }
  check_options(options.analysis);
  if (options.analysis.permutations == 0)
    fail("a comparison needs permutations. For the curves alone, use the command curves");
  return options;
}

NamedExperiment read_experiment(const CompareOptions& options, const Host& host) {
  const Table table = read_points(options.data);
  ExperimentReader reader(options.columns);
  std::vector<SubsetFailure> unread;
  const auto add = [&](Dataset data) {
    if (data.pattern.marks.empty() &&
        (options.analysis.function.empty() || options.analysis.asks_for(Function::kMarkCorrelation)))
      fail("give a {}, or compare the points alone with {}", spelt("mark"), spelt("function", "pair-correlation"));
    reader.add(table, std::move(data));
  };
  for_each_dataset(table, options, host, add, [&](const SubsetFailure& failure) { unread.push_back(failure); });
  NamedExperiment experiment = reader.finish();
  experiment.unread = std::move(unread);
  experiment.has_fitted_windows = is_fitted_to_points(options.data.selection.region.window);
  at_place(experiment.source, [&] { contrasts_among(experiment.groups, options.analysis.reference); });
  return experiment;
}

Reply perform_compare(const CompareOptions& options, const Host& host) {
  NamedExperiment experiment = read_experiment(options, host);
  const Plan plan =
      resolve(options.analysis, Purpose::kComparison, shape_of(experiment.patterns, experiment.has_blocks));
  Result found = compare_groups(experiment, plan, Seed(options.seed), host.meter("Comparing"));
  const auto result = std::make_shared<const ComparisonResult>(with_data(std::move(found), std::move(experiment)));

  host.warn_all(warnings_of(*result));
  Reply reply;
  reply.rows = [result] { return comparison_rows(*result); };
  reply.provenance = provenance_of(*result);
  switch (options.output.format) {
    case Format::kCsv: reply.text = to_csv(reply.rows()); break;
    case Format::kJson: reply.text = comparison_json(*result); break;
    default: reply.text = comparison_text(*result);
  }
  if (options.report.wanted()) reply.finish = [=] { options.report.write(comparison_report(*result), host); };
  return reply;
}

}  // namespace

Operation compare_operation() {
  using Topic = OptionSpec::Topic;
  Operation operation{
      .name = "compare",
      .summary = "Test whether groups of patterns differ, such as treated patients and controls",
      .description =
          "The file holds the points of many patterns, and the option by names the column that tells them apart. The "
          "command averages the curves of each subject, and tests whether the groups of subjects differ.",
      .run = parsed_by(parse_compare, perform_compare)};
  operation.examples = {
      {"In a simulated trial, compare how a marker is arranged in the two groups of patients",
       "marklab simulate configs/cells.yaml --scenario trial | marklab compare - --window "
       "0,500,0,500\n--mark ki67 --by pattern --subject subject --group group --r-max 60"},
      {"Compare how the cells themselves are arranged",
       "marklab simulate configs/cells.yaml --scenario trial | marklab compare - --window "
       "0,500,0,500\n--by pattern --subject subject --group group --function pair-correlation --r-max 60"}};
  operation.common_options = {"group", "by", "subject", "block", "mark", "window", "statistic", "reference", "report"};
  operation.add(input_arguments(false));
  operation.add({{.name = "group",
                  .value = "COLUMN",
                  .help = "The column that names the groups to compare.",
                  .use = Argument::Use::kRequired},
                 {"subject", "COLUMN",
                  "The column that names the patient or site from which a pattern comes. Without it, each pattern "
                  "counts as a separate subject."},
                 {"block", "COLUMN",
                  "For a paired design, the column that names each pair or block. The groups are then shuffled only "
                  "within a block."},
                 format_argument(kCompareFormats)});
  operation.add(report_arguments());
  operation.add_options({Topic::kCurves, Topic::kSeveralMarks, Topic::kIntensity, Topic::kPermutations, Topic::kGroups,
                         Topic::kEnvelope});
  return operation;
}

}  // namespace marklab
