#pragma once

// The mark connection function of two categories is the share of pairs that have them. It therefore differs between
// groups that only have the categories in different shares, even if they are arranged alike. This finds such groups.

#include <array>
#include <optional>

#include "inference/groups/comparison.hpp"

namespace marklab {

/// A category's mean share of the points in two groups.
struct ShareDifference {
  std::string category;
  std::array<std::size_t, 2> groups;
  std::array<double, 2> shares;
  /// This is the p-value of Welch's test on the subjects' shares, with Bonferroni's adjustment for all the categories
  /// and pairs of groups that were tried.
  double p_value;
};

/// Returns the clearest difference in the share of a category that the test's statistic names. There is none if the
/// statistic does not follow the shares, or if the test failed.
std::optional<ShareDifference> clearest_share_difference(const Experiment& experiment, const MarkTest& test);

}  // namespace marklab
