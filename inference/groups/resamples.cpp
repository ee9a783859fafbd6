#include "inference/groups/resamples.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/engine/sums/labellings.hpp"

namespace marklab {
namespace {

/// Returns the indices of the subjects in each block.
std::vector<std::vector<std::size_t>> members_of_blocks(const std::vector<Subject>& subjects) {
  std::map<std::uint32_t, std::vector<std::size_t>> members;
  for (std::size_t k = 0; k < subjects.size(); ++k) members[subjects[k].block].push_back(k);
  std::vector<std::vector<std::size_t>> blocks;
  blocks.reserve(members.size());
  for (auto& entry : members) blocks.push_back(std::move(entry.second));
  return blocks;
}

/// Steps like an odometer whose wheels are the blocks, and so comes back to where it began.
void next_assignment(const std::vector<std::vector<std::size_t>>& blocks, std::vector<std::uint32_t>& groups) {
  for (const auto& members : blocks) {
    std::vector<std::uint32_t> own(members.size());
    for (std::size_t k = 0; k < own.size(); ++k) own[k] = groups[members[k]];
    const bool carries = !std::next_permutation(own.begin(), own.end());
    for (std::size_t k = 0; k < own.size(); ++k) groups[members[k]] = own[k];
    if (!carries) return;
  }
}

/// Counts the ways to swap whole groups that keep each block's numbers.
double swaps_of_groups(const std::vector<Subject>& subjects) {
  std::map<std::uint32_t, std::map<std::uint32_t, std::size_t>> counts;
  for (const Subject& subject : subjects) ++counts[subject.group][subject.block];
  std::map<std::map<std::uint32_t, std::size_t>, double> alike;
  double ways = 1;
  for (const auto& entry : counts) ways *= ++alike[entry.second];
  return ways;
}

std::vector<Placement> placed_in(const std::vector<std::uint32_t>& groups) {
  std::vector<Placement> placements;
  placements.reserve(groups.size());
  for (const std::uint32_t group : groups) placements.push_back({static_cast<std::uint16_t>(group)});
  return placements;
}

std::vector<std::uint32_t> groups_of(const std::vector<Subject>& subjects) {
  std::vector<std::uint32_t> groups(subjects.size());
  std::transform(subjects.begin(), subjects.end(), groups.begin(), [](const Subject& each) { return each.group; });
  return groups;
}

/// Counts the ways to assign the subjects to groups that keep each block's numbers. The count may be infinite.
double count_assignments(const std::vector<Subject>& subjects) {
  std::map<std::uint32_t, double> in_block;
  std::map<std::pair<std::uint32_t, std::uint32_t>, double> in_block_and_group;
  double ways = 1;
  for (const Subject& subject : subjects)
    ways = ways * ++in_block[subject.block] / ++in_block_and_group[{subject.block, subject.group}];
  return ways;
}

/// Sets the least p-values. Of the `possible` resamples, `mirrors` give the observed curves or their negatives, and all
/// of those tie in a two-sided test.
void set_least_p(Resamples& resamples, const TestPlan& plan, double possible, double mirrors) {
  const double ties = plan.envelope.alternative == Alternative::kTwoSided ? mirrors : 1;
  resamples.least_p = (resamples.are_all ? ties : 1) / static_cast<double>(resamples.placements.size());
  resamples.least_p_of_all = resamples.are_all ? resamples.least_p : ties / possible;
}

}  // namespace

std::vector<Placement> as_observed(const std::vector<Subject>& subjects) { return placed_in(groups_of(subjects)); }

Resamples shuffle_subjects(const std::vector<Subject>& subjects, const TestPlan& plan, const RandomStream& stream) {
  const std::vector<std::uint32_t> observed = groups_of(subjects);
  const auto blocks = members_of_blocks(subjects);
  Resamples resamples;
  for (auto next = observed; !resamples.are_all && resamples.placements.size() <= plan.permutations;) {
    resamples.placements.push_back(placed_in(next));
    next_assignment(blocks, next);
    resamples.are_all = next == observed;
  }
  set_least_p(resamples, plan, count_assignments(subjects), swaps_of_groups(subjects));
  if (resamples.are_all) return resamples;

  std::vector<std::uint32_t> block_of(subjects.size());
  std::transform(subjects.begin(), subjects.end(), block_of.begin(), [](const Subject& each) { return each.block; });
  const Labellings labellings(subjects.size(), plan.permutations, block_of, stream);
  std::vector<std::uint32_t> rearranged(subjects.size());
  for (std::size_t k = 0; k < resamples.placements.size(); ++k) {
    labellings.rearrange(k, rearranged);
    for (std::uint32_t& source : rearranged) source = observed[source];
    resamples.placements[k] = placed_in(rearranged);
  }
  return resamples;
}

Resamples flip_signs(const std::vector<Subject>& subjects, const TestPlan& plan, const RandomStream& stream) {
  const double possible = std::pow(2.0, static_cast<double>(subjects.size()));
  Resamples resamples;
  resamples.are_all = possible <= static_cast<double>(plan.permutations + 1);
  resamples.placements.assign(resamples.are_all ? static_cast<std::size_t>(possible) : plan.permutations + 1,
                              as_observed(subjects));
  for (std::size_t k = 1; k < resamples.placements.size(); ++k) {
    RandomStream own = stream.child(k);
    for (std::size_t subject = 0; subject < subjects.size(); ++subject) {
      // To list them all, the binary digits of k say which subjects are turned over.
      resamples.placements[k][subject].is_turned = resamples.are_all ? (k >> subject) % 2 == 1 : own.uniform() < 0.5;
    }
  }
  set_least_p(resamples, plan, possible, /*mirrors=*/2);
  return resamples;
}

}  // namespace marklab
