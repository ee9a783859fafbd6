#include "core/base/text.hpp"
#include "core/choices.hpp"
#include "inference/analysis.hpp"
#include "operations/pattern_input.hpp"

namespace marklab {
namespace {

const std::vector<std::string> kCurvesFormats{"table", "csv", "json"};

Reply perform_curves(const Request& request) {
  AnalysisOptions settings = settings_for_data(request);
  settings.permutations = 0;
  check_options(settings);
  const std::uint64_t seed = seed_of(request);
  Printout printout(request, request.choice("format", kCurvesFormats), request.has("by"));
  const Purpose purpose = request.has("function") ? Purpose::kNamedFunction : Purpose::kAllFunctions;
  for_each_dataset(request, settings, printout, [&](Dataset data) {
    Result found = analyse(data.pattern, resolve(settings, purpose, shape_of(data.pattern)), Seed(seed));
    printout.add_curves(with_data(std::move(found), std::move(data)));
  });
  return printout.reply();
}

}  // namespace

Operation curves_operation() {
  Operation operation{"curves", "Estimate mark, pair correlation and K-functions, without a test",
                      input_arguments(false), perform_curves};
  operation.with({format_argument(kCurvesFormats)})
      .with_options({OptionSpec::Topic::kCurves, OptionSpec::Topic::kIntensity});
  for (Argument& argument : operation.arguments) {
    if (argument.name == "function")
      argument.help =
          "Estimate only this function: " + join(names_in(choices<Function>())) + ". Otherwise all are estimated";
  }
  return operation;
}

}  // namespace marklab
