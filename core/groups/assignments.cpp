#include "core/groups/assignments.hpp"

#include <map>

#include "core/nulls/labellings.hpp"

namespace marklab {
namespace {

/// The subjects of each block.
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

/// The ways to swap whole groups that keep each block's numbers.
double swaps_of_groups(const std::vector<Subject>& subjects) {
  std::map<std::uint32_t, std::map<std::uint32_t, std::size_t>> counts;
  for (const Subject& subject : subjects) ++counts[subject.group][subject.block];
  std::map<std::map<std::uint32_t, std::size_t>, double> alike;
  double ways = 1;
  for (const auto& entry : counts) ways *= ++alike[entry.second];
  return ways;
}

}  // namespace

Assignments::Assignments(const std::vector<Subject>& subjects, const Settings& settings, const RandomStream& stream) {
  std::vector<std::uint32_t> observed;
  std::vector<std::uint32_t> block_of;
  for (const Subject& subject : subjects) {
    observed.push_back(subject.group);
    block_of.push_back(subject.block);
  }
  const auto blocks = members_of_blocks(subjects);
  for (auto next = observed; !are_all && groups.size() <= settings.permutations; are_all = next == observed) {
    groups.push_back(next);
    next_assignment(blocks, next);
  }
  least_p = (are_all && settings.envelope.alternative == Alternative::kTwoSided ? swaps_of_groups(subjects) : 1) /
            static_cast<double>(groups.size());
  if (are_all) return;
  const Labellings labellings(subjects.size(), settings.permutations, block_of, stream);
  for (std::size_t k = 0; k < groups.size(); ++k) {
    labellings.deal(k, groups[k]);
    for (std::uint32_t& source : groups[k]) source = observed[source];
  }
}

}  // namespace marklab
