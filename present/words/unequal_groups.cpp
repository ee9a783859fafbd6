#include "present/words/unequal_groups.hpp"

#include <map>

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"

namespace marklab {
namespace {

/// The groups in which a typical pattern has the fewest and the most of something.
struct GroupExtremes {
  double fewest;
  double most;
  std::string sentence;
};

template <class NumberOfPattern>
GroupExtremes extremes_of(const ComparisonResult& result, const char* things, const NumberOfPattern& number) {
  const auto& groups = result.experiment.groups;
  std::vector<double> typical(groups.size());
  for (std::size_t group = 0; group < groups.size(); ++group) typical[group] = result.typical(group, number);
  const auto [fewest, most] = std::minmax_element(typical.begin(), typical.end());
  std::string sentence = fmt::format("A typical pattern of {} has {:.0f} {}, and one of {} has {:.0f}.",
                                     quote(groups[fewest - typical.begin()]), *fewest, things,
                                     quote(groups[most - typical.begin()]), *most);
  return {*fewest, *most, std::move(sentence)};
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

std::string doubt_about_shuffling(const ComparisonResult& result) {
  // A curve's variance falls with its number of pairs. Within a factor of two, shuffling stays near its level.
  constexpr double kMostRatioOfPairs = 2;
  if (result.plan.comparison.null != GroupNull::kShuffle || is_paired(result.experiment)) return "";
  const auto pairs =
      extremes_of(result, "pairs of points within r_max", [&](std::size_t k) { return result.patterns[k].pairs; });
  if (pairs.most <= kMostRatioOfPairs * pairs.fewest) return "";
  return fmt::format(
      "{} The curves with fewer pairs are noisier, and shuffling the subjects can take that for a difference. {}",
      pairs.sentence,
      result.experiment.columns.block.empty()
          ? fmt::format("Use {}, which allows for it.", spelt("group_null", "signs"))
          : fmt::format("Blocks are always shuffled, so check whether the result also holds without {}.",
                        spelt("block")));
}

/// A bounding box or a hull falls short of the true window, by more if there are fewer points.
std::string doubt_about_fitted_windows(const GroupExtremes& points) {
  // A bounding box of n points lacks about 4 / n of the area. The bias of K is as large, and is the same in groups
  // with about the same number of points.
  constexpr double kMostRatioOfPoints = 1.25;
  constexpr double kNegligibleBias = 0.002;
  if (points.most <= kMostRatioOfPoints * points.fewest || 4 / points.fewest - 4 / points.most < kNegligibleBias)
    return "";
  return points.sentence +
         " A window that is fitted to the points is too small, the more so the fewer they are. That lowers the pair "
         "correlation and K-functions of the sparser group, and the test can take it for a difference. Give the true " +
         spelt("window") + ".";
}

/// An estimated intensity absorbs some of the clustering, and more if its bandwidth is smaller.
std::string doubt_about_own_bandwidths(const GroupExtremes& points) {
  // Clustered patterns of 50 and 200 points were found to differ 9% of the time.
  constexpr double kMostRatioOfPoints = 2;
  if (points.most <= kMostRatioOfPoints * points.fewest) return "";
  return fmt::format(
      "{} Each pattern's intensity is estimated with its own bandwidth, which depends on that number, so the "
      "inhomogeneous pair correlation and K-functions can differ for that reason alone. Give all patterns one {}, with "
      "{}.",
      points.sentence, spelt("intensity_bandwidth"), spelt("normalisation", "global"));
}

}  // namespace

std::vector<std::string> doubts_about_unequal_groups(const ComparisonResult& result) {
  const Plan& plan = result.plan;
  const auto points =
      extremes_of(result, "points", [&](std::size_t k) { return result.experiment.patterns[k].points.size(); });
  const bool counts_pairs = plan.functions.back().function != Function::kMarkCorrelation;
  const auto* kernel = plan.intensity ? std::get_if<KernelIntensity>(&*plan.intensity) : nullptr;
  const bool has_own_bandwidths = kernel != nullptr && kernel->bandwidth.rule != BandwidthRule::kGiven;
  std::vector doubts{doubt_about_shuffling(result)};
  if (counts_pairs && result.has_fitted_windows) doubts.push_back(doubt_about_fitted_windows(points));
  if (counts_pairs && has_own_bandwidths) doubts.push_back(doubt_about_own_bandwidths(points));
  std::erase(doubts, "");
  return doubts;
}

}  // namespace marklab
