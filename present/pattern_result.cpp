#include "present/pattern_result.hpp"

#include "core/base/error.hpp"
#include "present/words/doubts.hpp"

namespace marklab {

PatternResult make_result(Dataset data, std::uint64_t seed, Analysis analysis) {
  PatternResult result{std::move(data), seed, std::move(analysis)};
  const auto& tests = result.analysis.tests;
  if (!tests.empty() &&
      std::all_of(tests.begin(), tests.end(), [](const MarkTest& test) { return !test.failure.empty(); })) {
    fail<Untestable>("mark {}: {}", quote(result.mark_name(tests[0])), tests[0].failure);
  }
  const Analysis& first = result.analysis;
  for (const Analysis* part : {&first, first.of_k_functions.get()}) {
    if (part != nullptr) result.functions.push_back(EstimatedFunction::of(part->settings, part->smoothing_bandwidth));
  }
  result.trend_signs = trend_signs(result.data.pattern, result.analysis);
  result.warnings = result.data.notes;
  for (const Doubt& doubt : doubts_about(result.data.pattern, result.analysis)) {
    result.warnings.push_back(describe(doubt, result.data.pattern));
  }
  for (const MarkTest& test : tests) {
    if (test.failure.empty() || test.weighting != result.settings().weightings[0]) continue;
    result.warnings.push_back(
        fmt::format("No {} for {}: {}.", test.statistic.name, quote(result.mark_name(test)), test.failure));
  }
  return result;
}

}  // namespace marklab
