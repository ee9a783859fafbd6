// The command curves: estimates the functions, without a test.

#include "inference/analysis.hpp"
#include "inference/plan/resolve.hpp"
#include "operations/printout.hpp"

namespace marklab {
namespace {

const std::vector kCurvesFormats{Format::kTable, Format::kCsv, Format::kJson};

struct CurvesOptions : PatternOptions {
  Purpose purpose;
};

CurvesOptions parse_curves(const Request& request) {
  CurvesOptions options{parse_pattern_options(request, kCurvesFormats),
                        request.has("function") ? Purpose::kNamedFunction : Purpose::kAllFunctions};
  options.analysis.permutations = 0;
  check_options(options.analysis);
  return options;
}

Reply perform_curves(const CurvesOptions& options, const Host& host) {
  Printout printout = analyse_each_dataset(options, host, [&](Dataset data) {
    const Plan plan = resolve(options.analysis, options.purpose, shape_of(data.pattern));
    Result result = analyse(data.pattern, plan, Seed(options.seed));
    return with_data(std::move(result), std::move(data));
  });
  return printout.reply();
}

}  // namespace

Operation curves_operation() {
  using Topic = OptionSpec::Topic;
  Operation operation{.name = "curves",
                      .summary = "Estimate curves without a test",
                      .description =
                          "The command prints the mark correlation, the pair correlation and the K-function at each "
                          "distance, for your own plots and models.",
                      .run = parsed_by(parse_curves, perform_curves)};
  operation.examples = {
      {"Save all curves of the trees' diameters",
       "marklab curves configs/stems.csv --mark dbh --window 0,100,0,80 > curves.csv"},
      {"Save the pair correlation of the trees alone",
       "marklab curves configs/stems.csv --window 0,100,0,80 --function pair-correlation > pairs.csv"}};
  operation.common_options = {"mark", "window", "function", "statistic", "weighting", "r_max", "by"};
  operation.add(input_arguments(false));
  operation.add({format_argument(kCurvesFormats)});
  operation.add_options({Topic::kCurves, Topic::kSeveralMarks, Topic::kIntensity});
  for (Argument& argument : operation.arguments) {
    if (argument.name != "function") continue;
    argument.help = "The functions to estimate, with commas between them.";
    argument.by_default = "the first three of these";
  }
  return operation;
}

}  // namespace marklab
