#include "core/base/text.hpp"
#include "core/choices.hpp"
#include "operations/pattern_input.hpp"

namespace marklab {
namespace {

const std::vector<std::string> kCurvesFormats{"table", "csv", "json"};

Reply perform_curves(const Request& request) {
  Settings settings = settings_for_data(request);
  settings.permutations = 0;
  check_settings(settings);
  const std::uint64_t seed = seed_of(request);
  Printout printout(request, request.choice("format", kCurvesFormats), request.has("by"));
  const Task task = request.has("function") ? Task::kAnalysis : Task::kEveryCurve;
  for_each_dataset(request, settings, task, printout, [&](Dataset data) {
    Estimates estimates = estimate_curves(data.pattern, settings, RandomStream(seed));
    PatternResult result = make_result(std::move(data), seed, std::move(estimates.analysis));
    auto& curves = estimates.curves;
    result.functions = estimates.functions;
    if (request.has("function")) {
      std::erase_if(curves, [&](const Curve& curve) { return curve.function != name_of(settings.function); });
      std::erase_if(result.functions, [&](const auto& each) { return each.function != settings.function; });
    }
    printout.add_curves(result, curves);
  });
  return printout.reply();
}

}  // namespace

Operation curves_operation() {
  Operation operation{"curves", "Estimate mark, pair correlation and K-functions, without a test",
                      input_arguments(false), perform_curves};
  operation.with({format_argument(kCurvesFormats)}).with_options({Option::Topic::kCurves, Option::Topic::kIntensity});
  for (Argument& argument : operation.arguments) {
    if (argument.name == "function")
      argument.help =
          "Estimate only this function: " + join(names_in(choices<Function>())) + ". Otherwise all are estimated";
  }
  return operation;
}

}  // namespace marklab
