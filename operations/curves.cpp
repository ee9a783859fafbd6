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
  Operation operation{"curves", "Estimate mark, pair correlation and K-functions, without a test",
                      input_arguments(false), parsed_by(parse_curves, perform_curves)};
  operation.with({format_argument(kCurvesFormats)})
      .with_options({OptionSpec::Topic::kCurves, OptionSpec::Topic::kIntensity});
  for (Argument& argument : operation.arguments) {
    if (argument.name == "function")
      argument.help =
          "Estimate only these functions: " + join(names_of<Function>()) + ". Otherwise the first three are estimated";
  }
  return operation;
}

}  // namespace marklab
