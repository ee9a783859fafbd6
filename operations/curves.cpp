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
  for_each_dataset(request, settings, printout, [&](Dataset data) {
    Estimates estimates = estimate_curves(data.pattern, settings, RandomStream(seed));
    const PatternResult result = make_result(std::move(data), seed, std::move(estimates.analysis));
    auto& curves = estimates.curves;
    if (request.has("function"))
      std::erase_if(curves, [&](const Curve& curve) { return curve.function != name_of(settings.function); });
    printout.add_curves(result, curves);
  });
  return printout.reply();
}

}  // namespace

Operation curves_operation() {
  return Operation{"curves", "Estimate mark, pair correlation and K-functions, without a test", input_arguments(false),
                   perform_curves}
      .with({format_argument(kCurvesFormats)})
      .with_options({Option::Topic::kCurves, Option::Topic::kIntensity});
}

}  // namespace marklab
