#include "core/base/text.hpp"
#include "io/wording/methods.hpp"
#include "io/write/result_json.hpp"
#include "io/write/result_tables.hpp"
#include "operations/pattern_input.hpp"

namespace marklab {
namespace {

const std::vector<std::string> kCurvesFormats{"table", "csv", "json"};

Reply perform_curves(const Request& request) {
  Settings settings = settings_for_data(request);
  settings.permutations = 0;
  const std::uint64_t seed = seed_of(request);
  Printout printout(request, request.choice("format", kCurvesFormats), request.has("by"));
  for_each_dataset(request, settings, printout, [&](Dataset data) {
    Estimates estimates = estimate_curves(data.pattern, settings, RandomStream(seed));
    const PatternResult result = make_result(std::move(data), seed, std::move(estimates.analysis));
    const auto& curves = estimates.curves;
    printout.warn(result.warnings, result.data.group);
    printout.add(
        result.data.group, [curves, r = result.analysis.r] { return curve_rows(curves, r); },
        [&] {
          if (printout.format() == "json") return curves_json(result, curves);
          return wrap(describe_data(result.data)) + '\n' + to_plain(curve_overview(curves, result.analysis.r)) + '\n' +
                 wrap("Settings: " + join(describe_settings(result), " "));
        });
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
