// The command test: tests whether a pattern's marks depend on the distance between points. Without marks, it tests the
// points themselves.

#include "core/base/spelling.hpp"
#include "inference/analysis.hpp"
#include "inference/plan/resolve.hpp"
#include "operations/printout.hpp"
#include "operations/report_extras.hpp"
#include "present/words/doubts.hpp"

namespace marklab {
namespace {

const std::vector kTestFormats{Format::kTable, Format::kCsv, Format::kJson};

struct TestOptions : PatternOptions {
  bool keep_permuted = false;
  /// This is an option that shows that the user meant to test marks, even if none were given.
  std::optional<std::string> option_for_marks;
};

TestOptions parse_test(const Request& request) {
  TestOptions options{parse_pattern_options(request, kTestFormats), request.has("keep_permuted")};
  options.data.selection.keeps_sparse = true;
  options.data.selection.checks_size_effects = !options.analysis.null_model.model->matches_sizes;
  for (const char* name : {"marks_from", "statistic", "against", "joint"}) {
    if (request.has(name) && request.text(name) != "auto") options.option_for_marks = name;
  }
  check_options(options.analysis);
  if (options.analysis.permutations == 0)
    fail("a test needs permutations. For the curves alone, use the command curves");
  if (options.analysis.screen && options.keep_permuted)
    fail("a screen keeps no permuted curves. Test the marks that it finds by themselves");
  return options;
}

Reply perform_test(const TestOptions& options, const Host& host) {
  Printout printout = analyse_each_dataset(options, host, [&](Dataset data) {
    if (data.pattern.marks.empty() && options.option_for_marks)
      fail("{} is for marks, and there are none. Give a {}", spelt(*options.option_for_marks), spelt("mark"));
    const Plan plan = resolve(options.analysis, Purpose::kTest, shape_of(data.pattern));
    Result result = analyse(data.pattern, plan, Seed(options.seed),
                            {.progress = host.meter(data.subset.empty() ? "Testing" : data.subset),
                             .keep_permuted = options.keep_permuted,
                             .detail = plan.test.is_screen ? Detail::kEffect : Detail::kAll});
    return with_data(std::move(result), std::move(data));
  });

  Reply reply = printout.reply();
  if (!options.report.wanted()) return reply;
  reply.finish = [=, results = reply.results, failures = describe(printout.failures())] {
    options.report.write(pattern_report(with_maps(*results, options.analysis, host), failures), host);
  };
  return reply;
}

}  // namespace

Operation test_operation() {
  using Topic = OptionSpec::Topic;
  Operation operation{
      .name = "test",
      .summary = "Test whether marks depend on the distance between points",
      .description =
          "The test compares a curve of your data, such as the mean product of the marks of two points at each "
          "distance, with the curves that a null model gives. By default, that model shuffles the marks among the "
          "points. Without a mark, the command tests whether the points themselves are random, clustered or regular.",
      .run = parsed_by(parse_test, perform_test)};
  operation.examples = {{"Test whether the trees' diameters are related to their places, and write a report",
                         "marklab test configs/stems.csv --mark dbh --window 0,100,0,80 --report stems.html"},
                        {"Test whether neighbours affect each other, beyond a smooth trend across the plot",
                         "marklab test configs/stems.csv --mark dbh --window 0,100,0,80 --null-model trend"}};
  operation.common_options = {"mark",  "window",       "null_model", "statistic", "weighting",
                              "r_max", "permutations", "by",         "report"};
  operation.add(input_arguments(false));
  operation.add(
      {format_argument(kTestFormats),
       {.name = "full",
        .help =
            "Describe every mark and subset in words. Otherwise, beyond four of them, each gets one row of a table.",
        .section = Argument::Section::kOutput}});
  operation.add(report_arguments());
  operation.add_options({Topic::kCurves, Topic::kSeveralMarks, Topic::kIntensity, Topic::kPermutations, Topic::kScreen,
                         Topic::kNull, Topic::kTrend, Topic::kEnvelope});
  return operation;
}

}  // namespace marklab
