#include "inference/plan/plan.hpp"

#include <algorithm>

namespace marklab {

std::vector<Statistic> Plan::statistics_for(MarkKind kind) const {
  std::vector<Statistic> statistics;
  for (const CurvePlan& curve : curves) {
    const bool is_repeated = !statistics.empty() && statistics.back().name == curve.statistic.name;
    if (curve.is_for(kind) && !is_repeated) statistics.push_back(curve.statistic);
  }
  return statistics;
}

bool Plan::is_of_points() const {
  if (has_marks() || purpose == Purpose::kComparison) return false;
  return is_tested() || std::any_of(functions.begin(), functions.end(),
                                    [](const FunctionPlan& each) { return each.function >= Function::kL; });
}

bool Plan::has_only_nearest_functions() const {
  return !has_marks() && std::all_of(functions.begin(), functions.end(),
                                     [](const FunctionPlan& each) { return is_nearest(each.function); });
}

std::size_t Plan::main_function() const {
  const auto first = std::min_element(curves.begin(), curves.end(),
                                      [](const CurvePlan& a, const CurvePlan& b) { return a.function < b.function; });
  return first != curves.end() ? first->function : 0;
}

const std::string& Plan::setting(std::string_view name) const {
  return settings[&option_named(name) - option_table().data()].value;
}

}  // namespace marklab
