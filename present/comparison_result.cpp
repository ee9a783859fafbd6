#include "present/comparison_result.hpp"

#include "core/base/error.hpp"
#include "inference/groups/comparison_doubts.hpp"

namespace marklab {

std::vector<SubsetFailure> ComparisonResult::left_out() const {
  std::vector<SubsetFailure> all = experiment.unread;
  for (std::size_t k = 0; k < patterns.size(); ++k) {
    if (!patterns[k].failure.empty()) all.push_back({experiment.pattern_names[k], patterns[k].failure});
  }
  return all;
}

ComparisonResult::Size ComparisonResult::size_in(const MarkTest& test, std::size_t group) const {
  const auto& used = test.groups.patterns_used;
  Size size;
  for (std::size_t k = 0; k < used.size(); ++k) {
    if (experiment.subjects[k].group == group && used[k] > 0) size = {size.subjects + 1, size.patterns + used[k]};
  }
  return size;
}

ComparisonResult::Size ComparisonResult::size_of(std::size_t group) const {
  Size most;
  for (const MarkTest& test : tests) {
    const Size own = size_in(test, group);
    if (own.patterns > most.patterns) most = own;
  }
  return most;
}

double ComparisonResult::typical_points(std::size_t group) const {
  return marklab::typical_points(experiment, *this, group);
}

ComparisonResult with_data(Result found, NamedExperiment experiment) {
  if (found.has_only_failures()) fail("{}: {}", experiment.source, found.tests[0].failure);
  add_doubts(experiment, found);
  return {std::move(found), std::move(experiment)};
}

}  // namespace marklab
