#include "io/pattern_result.hpp"

#include "core/base/error.hpp"

namespace marklab {

PatternResult make_result(Dataset data, const Settings& settings, std::uint64_t seed, Analysis analysis) {
  PatternResult result{std::move(data), settings, seed, std::move(analysis)};
  const auto& tests = result.analysis.tests;
  if (!tests.empty() &&
      std::all_of(tests.begin(), tests.end(), [](const MarkTest& test) { return !test.failure.empty(); })) {
    fail<Untestable>("mark {}: {}", quote(result.mark_name(tests[0])), tests[0].failure);
  }
  result.trend_signs = trend_signs(result.data.pattern, settings, result.analysis);
  result.warnings = result.data.notes;
  for (std::string& warning : analysis_warnings(result.data.pattern, settings, result.analysis)) {
    result.warnings.push_back(std::move(warning));
  }
  for (const MarkTest& test : tests) {
    if (test.failure.empty() || test.weighting != settings.weightings[0]) continue;
    result.warnings.push_back(
        fmt::format("No {} for {}: {}.", test.statistic, quote(result.mark_name(test)), test.failure));
  }
  return result;
}

}  // namespace marklab
