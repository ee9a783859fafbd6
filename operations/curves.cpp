#include "cli/console.hpp"
#include "core/base/text.hpp"
#include "io/wording/findings.hpp"
#include "io/wording/methods.hpp"
#include "io/write/result_json.hpp"
#include "io/write/result_tables.hpp"
#include "operations/pattern_input.hpp"

namespace marklab {
namespace {

const std::vector<std::string> kFormats{"table", "csv", "json"};

void run(const Invocation& invocation) {
  Settings settings = invocation.settings();
  settings.permutations = 0;
  const std::uint64_t seed = seed_of(invocation);
  Printout printout(invocation.choice("--format", kFormats), invocation.has("--by"));
  for_each_dataset(invocation, settings, printout, [&](Dataset data) {
    auto [analysis, curves] = estimate_curves(data.pattern, settings, RandomStream(seed));
    const PatternResult result = make_result(std::move(data), seed, std::move(analysis));
    warn(result.warnings, result.data.group);
    if (printout.format() == "csv") return printout.add(result.data.group, curve_rows(curves, result.analysis.r));
    if (printout.format() == "json") return printout.add(curves_json(result, curves));
    printout.add(wrap(describe_data(result.data)) + '\n' + to_plain(curve_overview(curves, result.analysis.r)) + '\n' +
                 wrap("Settings: " + join(describe_settings(result), " ")));
  });
  print(printout.text());
}

}  // namespace

Command curves_command() {
  return Command{"curves", "Estimate mark, pair correlation and K-functions, without a test", input_arguments(false),
                 run}
      .with({format_argument(kFormats)})
      .with_options({Option::Topic::kCurves, Option::Topic::kIntensity});
}

}  // namespace marklab
