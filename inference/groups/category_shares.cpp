#include "inference/groups/category_shares.hpp"

#include <algorithm>
#include <boost/math/special_functions/beta.hpp>

#include "core/statistics/statistics.hpp"

namespace marklab {
namespace {

double share_in(const Marks& marks, const std::string& category) {
  const auto values = marks.all_values();
  const auto count = std::count(values.begin(), values.end(), category_value(marks, category));
  return static_cast<double>(count) / static_cast<double>(values.size());
}

/// Returns, for each group, the mean share over the patterns of each subject that the test used.
std::vector<std::vector<double>> shares_by_group(const Experiment& experiment, const MarkTest& test,
                                                 const std::string& category) {
  std::vector<std::vector<double>> by_subject(experiment.subjects.size());
  for (std::size_t k = 0; k < experiment.patterns.size(); ++k) {
    const double share = share_in(experiment.patterns[k].marks[test.mark], category);
    // A pattern that lacks the category has no curve, so the test did not use it.
    if (share > 0) by_subject[experiment.subject_of[k]].push_back(share);
  }
  std::vector<std::vector<double>> by_group(experiment.groups.size());
  for (std::size_t subject = 0; subject < by_subject.size(); ++subject) {
    if (test.groups.patterns_used[subject] > 0)
      by_group[experiment.subjects[subject].group].push_back(mean(by_subject[subject]));
  }
  return by_group;
}

/// Returns the two-sided p-value of Welch's t-test. Each sample must have at least two values.
double welch_p_value(const std::vector<double>& first, const std::vector<double>& second) {
  const auto squared_error = [](const auto& sample) { return variance(sample) / static_cast<double>(sample.size()); };
  const auto term = [&](const auto& sample) {
    return square(squared_error(sample)) / static_cast<double>(sample.size() - 1);
  };
  const double gap = mean(first) - mean(second);
  const double both_errors = squared_error(first) + squared_error(second);
  if (both_errors == 0) return gap == 0 ? 1 : 0;
  const double freedom = square(both_errors) / (term(first) + term(second));
  return boost::math::ibeta(freedom / 2, 0.5, freedom / (freedom + square(gap) / both_errors));
}

}  // namespace

std::optional<ShareDifference> clearest_share_difference(const Experiment& experiment, const MarkTest& test) {
  if (!test.failure.empty() || test.statistic.type == nullptr || !test.statistic.type->follows_shares) return {};
  const auto& categories = test.statistic.categories;
  const auto tried = static_cast<double>(categories.size() * test.groups.contrasts.size());
  std::optional<ShareDifference> clearest;
  for (const std::string& category : categories) {
    const auto shares = shares_by_group(experiment, test, category);
    for (const Contrast& contrast : test.groups.contrasts) {
      const auto& first = shares[contrast.first];
      const auto& second = shares[contrast.second];
      const double p_value = std::min(1.0, tried * welch_p_value(first, second));
      if (clearest && clearest->p_value <= p_value) continue;
      clearest = {category, {contrast.first, contrast.second}, {mean(first), mean(second)}, p_value};
    }
  }
  return clearest;
}

}  // namespace marklab
