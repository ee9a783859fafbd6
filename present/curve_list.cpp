#include "present/curve_list.hpp"

namespace marklab {
namespace {

template <class Predicate>
void add_curves(const PatternResult& result, const Predicate& is_wanted, std::vector<Curve>& curves) {
  for (const MarkTest& test : result.tests) {
    if (!test.failure.empty() || !is_wanted(test)) continue;
    curves.push_back({result.mark_name(test), test.is_of_points_alone() ? "" : test.statistic.name,
                      name_of(test.function), test.weighting, test.envelope.observed});
  }
}

}  // namespace

std::vector<Curve> listed_curves(const PatternResult& result) {
  const Plan& plan = result.plan;
  std::vector<Curve> curves;
  if (plan.purpose == Purpose::kCurves) {
    add_curves(
        result, [](const MarkTest&) { return true; }, curves);
    return curves;
  }
  for (std::size_t k = 0; k < plan.functions.size(); ++k) {
    const Function function = plan.functions[k].function;
    const auto weighs_it = [&](const MarkTest& test) {
      return test.function == function && !test.is_of_points_alone();
    };
    if (function == Function::kMarkCorrelation || (plan.has_marks() && function == Function::kJ)) {
      add_curves(result, weighs_it, curves);
      continue;
    }
    for (std::size_t w = 0; w < plan.weightings.size(); ++w) {
      curves.push_back({"", "", name_of(function), plan.weightings[w], result.estimates[k].plain[w]});
      add_curves(
          result, [&](const MarkTest& test) { return weighs_it(test) && test.weighting == plan.weightings[w]; },
          curves);
    }
  }
  return curves;
}

}  // namespace marklab
