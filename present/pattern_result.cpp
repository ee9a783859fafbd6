#include "present/pattern_result.hpp"

#include <algorithm>

#include "core/base/error.hpp"
#include "inference/diagnostics.hpp"
#include "present/local_result.hpp"
#include "present/words/doubts.hpp"
#include "present/words/reading_doubts.hpp"

namespace marklab {

PatternResult with_data(Result found, Dataset data) {
  PatternResult result{std::move(found), std::move(data)};
  const auto& tests = result.tests;
  if (!tests.empty() &&
      std::all_of(tests.begin(), tests.end(), [](const MarkTest& test) { return !test.failure.empty(); }))
    fail<Untestable>("mark {}: {}", quote(result.mark_name(tests[0])), tests[0].failure);

  result.warnings = describe(result.data.doubts);
  for (std::string& warning : warnings_about(result.plan)) result.warnings.push_back(std::move(warning));
  if (result.plan.map_bandwidth) return result;
  add_doubts(result.data.pattern, result);
  for (const Doubt& doubt : result.doubts) result.warnings.push_back(describe(doubt, result.data.pattern));
  for (const MarkTest& test : tests) {
    if (test.failure.empty() || test.weighting != result.plan.weightings[0]) continue;
    place_in(result.warnings,
             fmt::format("No {} for {}: {}.", test.statistic.name, quote(result.mark_name(test)), test.failure));
  }
  if (result.plan.purpose == Purpose::kLocalTest) add_local_warnings(result);
  return result;
}

}  // namespace marklab
