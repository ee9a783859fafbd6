#include "inference/groups/comparison_doubts.hpp"

#include <algorithm>
#include <map>

#include "core/base/moments.hpp"
#include "inference/groups/category_shares.hpp"
#include "inference/holes.hpp"

namespace marklab {
namespace {

/// Returns the median of `number(pattern)` over a group's patterns that have curves, or 0 if none has.
template <class NumberOfPattern>
double typical_in_group(const Experiment& experiment, const Result& result, std::size_t group,
                        const NumberOfPattern& number) {
  std::vector<double> numbers;
  for (std::size_t k = 0; k < experiment.patterns.size(); ++k) {
    if (experiment.subjects[experiment.subject_of[k]].group == group && result.patterns[k].pairs > 0)
      numbers.push_back(number(k));
  }
  return numbers.empty() ? 0 : quantile(std::move(numbers), 0.5);
}

template <class NumberOfGroup>
doubt::GroupExtremes extremes_of(const std::vector<std::string>& groups, const NumberOfGroup& number) {
  std::vector<double> numbers(groups.size());
  for (std::size_t group = 0; group < groups.size(); ++group) numbers[group] = number(group);
  const auto [fewest, most] = std::minmax_element(numbers.begin(), numbers.end());
  const std::array names{groups[fewest - numbers.begin()], groups[most - numbers.begin()]};
  return {names, *fewest, *most};
}

/// Whether there are two groups, and every block holds one subject of each. To shuffle within such blocks is to give
/// each pair's difference a random sign, which needs no equal precision.
bool is_paired(const Experiment& experiment) {
  std::map<std::uint32_t, std::vector<std::uint32_t>> groups_in_block;
  for (const Subject& subject : experiment.subjects) groups_in_block[subject.block].push_back(subject.group);
  return experiment.groups.size() == 2 &&
         std::all_of(groups_in_block.begin(), groups_in_block.end(), [](const auto& block) {
           const auto& groups = block.second;
           return groups.size() == 1 || (groups.size() == 2 && groups[0] != groups[1]);
         });
}

void doubt_shuffling(const Experiment& experiment, Result& result) {
  // A curve's variance falls with its number of pairs. Within a factor of two, shuffling stays near its level.
  constexpr double kMostRatioOfPairs = 2;
  if (result.plan.comparison.null != GroupNull::kShuffle || is_paired(experiment)) return;
  const auto pairs = extremes_of(experiment.groups, [&](std::size_t group) {
    return typical_in_group(experiment, result, group, [&](std::size_t k) { return result.patterns[k].pairs; });
  });
  if (pairs.most > kMostRatioOfPairs * pairs.fewest)
    result.doubts.emplace_back(doubt::ShufflingUnequalNoise{pairs, experiment.has_blocks});
}

/// A bounding box or a hull falls short of the true window, and by more if there are fewer points.
bool fitted_windows_differ(const doubt::GroupExtremes& points) {
  // A bounding box of n points lacks about 4 / n of the area. The bias of K is as large, and is the same in groups
  // with about the same number of points.
  constexpr double kMostRatioOfPoints = 1.25;
  constexpr double kNegligibleBias = 0.002;
  return points.most > kMostRatioOfPoints * points.fewest && 4 / points.fewest - 4 / points.most >= kNegligibleBias;
}

/// An estimated intensity absorbs some of the clustering, and more if its bandwidth is smaller.
bool own_bandwidths_differ(const doubt::GroupExtremes& points, const Plan& plan) {
  // Clustered patterns of 50 and 200 points were found to differ 9% of the time.
  constexpr double kMostRatioOfPoints = 2;
  const auto* kernel = plan.intensity ? std::get_if<KernelIntensity>(&*plan.intensity) : nullptr;
  return kernel != nullptr && kernel->bandwidth.rule != BandwidthRule::kGiven &&
         points.most > kMostRatioOfPoints * points.fewest;
}

/// The pair correlation and K-functions count pairs, so they are biased by anything that follows the number of points.
void doubt_counts_of_pairs(const Experiment& experiment, Result& result) {
  if (result.plan.functions.back().function == Function::kMarkCorrelation) return;
  const auto points =
      extremes_of(experiment.groups, [&](std::size_t group) { return typical_points(experiment, result, group); });
  if (experiment.has_fitted_windows && fitted_windows_differ(points))
    result.doubts.emplace_back(doubt::FittedWindows{points});
  if (const auto holes =
          experiment.has_fitted_windows ? doubt_about_holes(experiment.patterns, result.plan) : std::nullopt)
    result.doubts.emplace_back(*holes);
  if (own_bandwidths_differ(points, result.plan)) result.doubts.emplace_back(doubt::OwnBandwidths{points});
}

void doubt_shares(const Experiment& experiment, Result& result) {
  // Equal shares should seldom get a warning. But where the test rejects, weaker evidence is worth telling.
  constexpr double kLevel = 0.01;
  constexpr double kLevelAfterRejection = 0.1;
  for (std::size_t k = 0; k < result.tests.size(); ++k) {
    const auto found = clearest_share_difference(experiment, result.tests[k]);
    if (!found || found->p_value > (result.tests[k].envelope.rejected ? kLevelAfterRejection : kLevel)) continue;
    const std::array groups{experiment.groups[found->groups[0]], experiment.groups[found->groups[1]]};
    result.doubts.emplace_back(doubt::UnequalShares{k, found->category, groups, found->shares});
  }
}

void doubt_small_groups(const Experiment& experiment, Result& result) {
  // results/few-subjects has the measurement: two groups of 3 or 4 are rejected too often, but one small group is not.
  constexpr std::size_t kEnoughSubjects = 5;
  const auto rejects = [](const MarkTest& test) { return test.envelope.rejected; };
  if (result.plan.comparison.null != GroupNull::kSigns ||
      std::none_of(result.tests.begin(), result.tests.end(), rejects))
    return;
  std::vector<std::size_t> sizes(experiment.groups.size());
  for (const Subject& subject : experiment.subjects) ++sizes[subject.group];
  if (std::count_if(sizes.begin(), sizes.end(), [](std::size_t size) { return size < kEnoughSubjects; }) >= 2)
    result.doubts.emplace_back(doubt::SignsOfSmallGroups{kEnoughSubjects});
}

void doubt_tests(Result& result) {
  bool has_too_few_subjects = false;
  for (std::size_t k = 0; k < result.tests.size(); ++k) {
    const MarkTest& test = result.tests[k];
    if (!test.failure.empty()) {
      result.doubts.emplace_back(doubt::FailedTest{k});
    } else if (!is_within_level(test.groups.least_p, result.plan.test.envelope.alpha) && !has_too_few_subjects) {
      result.doubts.emplace_back(doubt::TooFewSubjects{k});
      has_too_few_subjects = true;
    }
  }
}

}  // namespace

void add_doubts(const Experiment& experiment, Result& result) {
  if (const auto direction = doubt_about_direction(experiment.groups, result.plan))
    result.doubts.emplace_back(*direction);
  doubt_shuffling(experiment, result);
  doubt_counts_of_pairs(experiment, result);
  doubt_shares(experiment, result);
  doubt_small_groups(experiment, result);
  doubt_tests(result);
}

std::optional<doubt::DirectionByOrder> doubt_about_direction(const std::vector<std::string>& groups, const Plan& plan) {
  const Alternative alternative = plan.test.envelope.alternative;
  if (alternative == Alternative::kTwoSided || !plan.comparison.reference.empty()) return {};
  return doubt::DirectionByOrder{groups, alternative};
}

double typical_points(const Experiment& experiment, const Result& result, std::size_t group) {
  return typical_in_group(experiment, result, group,
                          [&](std::size_t k) { return static_cast<double>(experiment.patterns[k].points.size()); });
}

}  // namespace marklab
