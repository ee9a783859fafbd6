// The command local: finds the points whose neighbours' marks stand out.

#include "inference/local/local_analysis.hpp"
#include "inference/plan/resolve.hpp"
#include "operations/printout.hpp"
#include "operations/report_extras.hpp"
#include "present/pages/local_report.hpp"
#include "present/words/doubts.hpp"

namespace marklab {
namespace {

const std::vector kLocalFormats{Format::kTable, Format::kCsv, Format::kJson, Format::kGeoJson};

PatternOptions parse_local(const Request& request) {
  PatternOptions options = parse_pattern_options(request, kLocalFormats);
  options.analysis.local = true;
  options.data.selection.checks_size_effects = !options.analysis.null_model.model->matches_sizes;
  check_options(options.analysis);
  return options;
}

Reply perform_local(const PatternOptions& options, const Host& host) {
  Printout printout = analyse_each_dataset(options, host, [&](Dataset data) {
    if (data.pattern.marks.empty()) fail("the pattern has no marks");
    const Plan plan = resolve(options.analysis, Purpose::kLocalTest, shape_of(data.pattern));
    Result result = analyse_locally(data.pattern, plan, Seed(options.seed),
                                    {.progress = host.meter(data.subset.empty() ? "Testing" : data.subset),
                                     .keep_curves = options.output.format == Format::kJson});
    return with_data(std::move(result), std::move(data));
  });

  Reply reply = printout.reply();
  if (!options.report.wanted()) return reply;
  reply.finish = [=, results = reply.results, failures = describe(printout.failures())] {
    options.report.write(local_report(with_shown_curves(*results), failures), host);
  };
  return reply;
}

}  // namespace

Operation local_operation() {
  using Topic = OptionSpec::Topic;
  Operation operation{.name = "local",
                      .summary = "Find the points whose neighbours' marks stand out",
                      .description =
                          "Each point has a curve of its own, made from the pairs that it belongs to. The command "
                          "tests each of these curves, and adjusts the p-values for the number of points.",
                      .run = parsed_by(parse_local, perform_local)};
  operation.examples = {
      {"Map the trees that stand among unusually thick or thin ones",
       "marklab local configs/stems.csv --mark dbh --window 0,100,0,80 --statistic correlation\n--smoothing cumulative "
       "--r-min 5 --r-count 17 --report local.html"},
      {"Save the result for each tree, to open in a GIS",
       "marklab local configs/stems.csv --mark dbh --window 0,100,0,80 --statistic correlation\n--smoothing cumulative "
       "--r-min 5 --r-count 17 --format geojson > trees.geojson"}};
  operation.common_options = {"mark", "window", "statistic", "weighting", "r_max", "permutations", "report"};
  operation.add(input_arguments(true));
  operation.add({format_argument(kLocalFormats)});
  operation.add(report_arguments());
  operation.add_options(
      {Topic::kCurves, Topic::kSeveralMarks, Topic::kIntensity, Topic::kPermutations, Topic::kNull, Topic::kEnvelope});
  return operation;
}

}  // namespace marklab
