#include "inference/result.hpp"

#include <algorithm>

namespace marklab {

bool Result::has_only_failures() const {
  return !tests.empty() &&
         std::none_of(tests.begin(), tests.end(), [](const MarkTest& test) { return test.failure.empty(); });
}

const FunctionEstimate& Result::estimate_behind(const MarkTest& test) const {
  const auto found = std::find_if(plan.functions.begin(), plan.functions.end(),
                                  [&](const FunctionPlan& each) { return each.function == test.function; });
  return estimates[found - plan.functions.begin()];
}

const std::vector<double>& Result::plain_behind(const MarkTest& test) const {
  const auto found = std::find(plan.weightings.begin(), plan.weightings.end(), test.weighting);
  return estimate_behind(test).plain[found - plan.weightings.begin()];
}

std::vector<MarkTest> planned_tests(const Plan& plan, std::vector<MarkKind> kinds) {
  // The points alone get their curves as if they had one mark.
  if (kinds.empty()) kinds = {MarkKind::kNumbers};
  std::vector<MarkTest> tests;
  for (std::size_t mark = 0; mark < kinds.size(); ++mark) {
    for (const CurvePlan& curve : plan.curves) {
      if (!curve.is_for(kinds[mark])) continue;
      for (const Weighting weighting : plan.weightings)
        tests.push_back({mark, curve.statistic, weighting, plan.functions[curve.function].function});
    }
  }
  return tests;
}

std::vector<MarkKind> kinds_of(const std::vector<Marks>& marks) {
  std::vector<MarkKind> kinds(marks.size());
  std::transform(marks.begin(), marks.end(), kinds.begin(), kind_of);
  return kinds;
}

}  // namespace marklab
