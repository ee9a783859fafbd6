#include "present/words/smallest_p.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/base/text.hpp"
#include "inference/plan/defaults.hpp"
#include "present/words/findings.hpp"
#include "present/words/null_model_words.hpp"

namespace marklab {
namespace {

/// The second stage stops growing at some number of simulations. More of them then help only by breaking the ties
/// between the data and the patterns of that stage.
std::string limit_of_two_stages(const TestPlan& plan, const MarkTest& test) {
  if (test.envelope.p_value > test.least_two_stage_p) return "";
  const bool can_fall = !is_smallest_p(test.envelope.p_value, plan.second_stage) ||
                        second_stage_size(plan.permutations + 1, plan.envelope.alpha) > plan.second_stage;
  if (can_fall)
    return fmt::format(
        "the smallest that this two-stage test could give with {} simulations. More simulations could make it smaller.",
        plan.permutations);
  return fmt::format("the smallest possible, because the second stage of this test has {} patterns.",
                     plan.second_stage);
}

/// A few subjects can be resampled in only so many ways, and that sets a limit which no permutations can lower.
std::string limit_of_comparison(const TestPlan& plan, const MarkTest& test) {
  const GroupDifferences& found = test.groups;
  if (test.envelope.p_value > found.least_p) return "";
  if (found.least_p_of_all < found.least_p) return smallest_possible_with(plan.permutations, "permutations");
  return fmt::format(
      "the smallest possible with {}. A smaller one needs more subjects, rather than more permutations.",
      found.are_all ? "these subjects" : counted(plan.permutations, "permutation") + " of these subjects");
}

/// Returns the words that complete "The p-value 0.001 is", or an empty text if the test's p-value is above its limit.
std::string limit_reached_by(const Plan& plan, const MarkTest& test) {
  if (!test.failure.empty()) return "";
  if (plan.purpose == Purpose::kComparison) return limit_of_comparison(plan.test, test);
  if (plan.test.second_stage > 0) return limit_of_two_stages(plan.test, test);
  // A screen stops a test early only if its p-value is far above that stage's limit, so only the last stage matters.
  if (!is_smallest_p(test.envelope.p_value, plan.test.permutations)) return "";
  return smallest_possible_with(plan.test.permutations, words_for(*plan.null.model).draws);
}

void add_limits(const Result& result, bool shows_only_adjusted, std::vector<std::string>& sentences) {
  for (const MarkTest& test : result.tests) {
    const std::string limit = limit_reached_by(result.plan, test);
    if (limit.empty()) continue;
    const std::string p = format_p(test.envelope.p_value);
    place_in(sentences, shows_only_adjusted
                            ? fmt::format("Before the adjustment, the lowest p-value is {}, which is {}", p, limit)
                            : fmt::format("The p-value {} is {}", p, limit));
  }
}

}  // namespace

bool is_smallest_p(double p, std::size_t null_curves) {
  return std::round(p * static_cast<double>(null_curves + 1)) <= 1;
}

std::string smallest_possible_with(std::size_t count, const std::string& draws, const std::string& of_what) {
  return fmt::format("the smallest possible with {0} {1}{2}. More {1} could make it smaller.", count, draws, of_what);
}

std::vector<std::string> smallest_p_findings(const Result& result) {
  std::vector<std::string> sentences;
  add_limits(result, /*shows_only_adjusted=*/false, sentences);
  return sentences;
}

std::vector<std::string> smallest_p_findings(std::span<const PatternResult> results) {
  std::vector<std::string> sentences;
  for (const PatternResult& result : results) add_limits(result, result.data.pattern.marks.size() > 1, sentences);
  return sentences;
}

}  // namespace marklab
