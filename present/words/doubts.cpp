#include "present/words/doubts.hpp"

#include <set>

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "present/words/comparison.hpp"
#include "present/words/hypothesis.hpp"
#include "present/words/local.hpp"
#include "present/words/overview.hpp"
#include "present/words/plan_warnings.hpp"
#include "present/words/reading_doubts.hpp"
#include "present/words/statistic_words.hpp"

namespace marklab {
namespace {

std::string describe_extremes(const doubt::GroupExtremes& extremes, const char* things) {
  return fmt::format("A typical pattern of {} has {:.0f} {}, and one of {} has {:.0f}.", quote(extremes.groups[0]),
                     extremes.fewest, things, quote(extremes.groups[1]), extremes.most);
}

/// This visitor turns each kind of doubt into its warning.
struct Words {
  const Pattern& pattern;  ///< In a comparison this is the first pattern. All have the same marks.
  const Result& result;

  [[nodiscard]] std::string mark(std::size_t index) const { return quote(pattern.marks[index].name); }
  [[nodiscard]] const char* space() const { return pattern.space->kind().name; }

  std::string operator()(const doubt::CoincidentPoints& doubt) const {
    if (2 * doubt.count <= doubt.points && result.plan.is_of_points() && result.plan.is_tested())
      return fmt::format(
          "{} points coincide with another point. That never happens in the simulated patterns, so these points alone "
          "can make the test reject.",
          doubt.count);
    if (2 * doubt.count <= doubt.points)
      return fmt::format("{} points coincide with another point. They count as pairs at distance 0.", doubt.count);
    return fmt::format(
        "Most points coincide with another ({} of {}). If the table stacks censuses or plots, analyse one at a time.",
        doubt.count, doubt.points);
  }
  std::string operator()(const doubt::EmptySpace& doubt) const {
    return fmt::format(
        "The {} is nearly empty: {:.0f}% of it is far from any point. Check its outline. If the points come from "
        "separate plots, analyse each plot by itself.",
        space(), 100 * doubt.share);
  }
  std::string operator()(const doubt::UnspannedSpace&) const {
    return fmt::format("The points span about half of the {} or less. Check that points were looked for in all of it.",
                       space());
  }
  std::string operator()(const doubt::HolesInSpace& doubt) const {
    const std::string where =
        result.plan.purpose == Purpose::kComparison
            ? fmt::format("In {}, empty holes take up as much as", counted(doubt.patterns, "pattern"))
            : "Empty holes take up about";
    return fmt::format(
        "{} {:.0f}% of the {} that was fitted to the points. If no point could lie there, the holes alone make the "
        "points look clustered, and raise the pair correlation and K at short distances by about {:.0f}%. Give {} an "
        "outline that leaves them out.",
        where, 100 * doubt.largest_share, space(), 100 * doubt.largest_share / std::max(1 - doubt.largest_share, 0.01),
        spelt("window"));
  }
  std::string operator()(const doubt::BandwidthAtEnd& doubt) const {
    return fmt::format("The intensity bandwidth {} is at the end of its search range. Check it, or set {}.",
                       rounded(doubt.bandwidth), spelt("intensity_bandwidth"));
  }
  std::string operator()(const doubt::BandwidthReachesNoNeighbour& doubt) const {
    return fmt::format(
        "The intensity bandwidth {} reaches hardly any neighbour, because most points have none within {}. The "
        "estimated intensity is then the same at most points, and corrects nothing. Raise {}, which is in the units of "
        "x and y.",
        rounded(doubt.bandwidth), rounded(doubt.spacing, 2), spelt("intensity_bandwidth"));
  }
  std::string operator()(const doubt::FewPairsCount& doubt) const {
    return fmt::format(
        "A few pairs carry most of the weight: the {} pairs count as about {} pairs of equal weight. The usual cause "
        "is isolated points, whose intensity is very low. To even out the weights, raise {}.",
        doubt.pairs, rounded(doubt.effective, 2), spelt("intensity_bandwidth"));
  }
  std::string operator()(const doubt::RoundedCoordinates& doubt) const {
    return fmt::format(
        "The coordinates lie in steps of {}, and those of the simulated points do not. That alone can make the test "
        "reject. If the coordinates were rounded, move each by a uniform random amount of up to half a step, and test "
        "again.",
        rounded(doubt.step));
  }
  std::string operator()(const doubt::ClustersInFittedSpace&) const {
    return fmt::format(
        "The {} was fitted to the points, so it encloses them more tightly than it does the simulated points, and the "
        "test may reject for that reason alone. Give {} the region in which the points were looked for.",
        space(), spelt("window"));
  }
  std::string operator()(const doubt::ClusterFitAtLimit&) const {
    if (result.model.end == FitEnd::kNoClusters)
      return "The fit found no clusters, so the fitted values mean nothing, and the simulated points are placed "
             "independently.";
    return "The fit ended at a limit of its search, so the points say little about the strength or the size of their "
           "clusters. Do not report the fitted values as estimates.";
  }
  std::string operator()(const doubt::ClustersTooFine&) const {
    return fmt::format(
        "The fitted field is finer than the grid that it is drawn on, so the simulated clusters are too wide, and the "
        "test may reject for that reason alone. For such tight clusters, use {}.",
        spelt("null_model", "thomas"));
  }
  std::string operator()(const doubt::SecondStageCannotReject&) const {
    return fmt::format(
        "With {} simulations this two-stage test could not have rejected, because too many patterns of its second "
        "stage had the smallest possible p-value. Raise {}.",
        result.plan.test.permutations, spelt("simulations"));
  }
  std::string operator()(const doubt::TooFewForHolm& doubt) const {
    return fmt::format(
        "With {} marks, no test can reject after Holm's adjustment unless there are at least {:.0f} permutations.",
        doubt.marks, doubt.permutations);
  }
  std::string operator()(const doubt::TooFewForEnvelope& doubt) const {
    return fmt::format(
        "This type of envelope has little power with fewer than {} permutations. Use more permutations, or {}.",
        doubt.permutations, spelt("envelope", "erl"));
  }
  std::string operator()(const doubt::TooFewForDiscoveries&) const {
    return "Some points may have been missed. " + advice_on_local_permutations(result);
  }
  std::string operator()(const doubt::FailedTest& doubt) const {
    const MarkTest& test = result.tests[doubt.test];
    if (result.plan.purpose == Purpose::kComparison)
      return fmt::format("No test of {}: {}.", name_of_test(pattern, test), test.failure);
    return fmt::format("No {} for {}: {}.", test.statistic.name, quote(mark_label(pattern, test)), test.failure);
  }
  std::string operator()(const doubt::MeanNearZero& doubt) const {
    return fmt::format(
        "The mean of {} is near 0, and {} divides by it. The test is still valid, but the statistic shimatani gives a "
        "curve that is easier to read.",
        mark(doubt.mark), doubt.statistic);
  }
  std::string operator()(const doubt::TrendExplainsAll& doubt) const {
    return fmt::format(
        "The trend explains over 98% of {}, so even a small error in the fitted trend can look like interaction.",
        mark(doubt.mark));
  }
  std::string operator()(const doubt::BothSmooth& doubt) const {
    const SpaceKind& kind = pattern.space->kind();
    return fmt::format(
        "{} and {} are each autocorrelated, or patchy. Shuffling then finds a relation between them far too often, "
        "even if they have none.{}",
        mark(doubt.mark), quote(pattern.marks[doubt.mark].against[0].name),
        kind.has_straight_distances() ? " Use " + spelt("null_model", "autocorrelated") + "." : "");
  }
  std::string operator()(const doubt::AbruptTrend& doubt) const {
    return fmt::format(
        "{} changes abruptly across the {}. The trend cannot follow a sharp edge, which then looks like interaction. "
        "If the zones are known, use {}.",
        mark(doubt.mark), space(), spelt("null_model", "within:COLUMN"));
  }
  std::string operator()(const doubt::OneCommonValue& doubt) const {
    return fmt::format(
        "More than 30% of the points have the same value of {}, but the trend test treats the mark as continuous, and "
        "can then reject too often. Test the raw counts instead, or a mark that is 1 for that value and 0 otherwise.",
        mark(doubt.mark));
  }
  std::string operator()(const doubt::VerySmoothField& doubt) const {
    return fmt::format(
        "{} is so smooth that the {} holds few of its patches. Such patches cannot be told from a trend, so the "
        "p-value is only a rough guide.",
        mark(doubt.mark), space());
  }
  std::string operator()(const doubt::SpreadChangesMuch& doubt) const {
    return fmt::format(
        "The spread of {} changes more than eightfold across the {}, so the trend test can reject too often. Consider "
        "testing the logarithm of the mark.",
        mark(doubt.mark), space());
  }
  std::string operator()(const doubt::LargePatch& doubt) const {
    const MarkTest& test = result.tests[doubt.test];
    const bool has_zones = result.plan.null.model->needs_zones;
    return fmt::format(
        "{:.0f}% of the points stand out in the {} of {}. Each point is compared with the pooled marks of its whole "
        "{}. A patch or trend this large shifts the pooled marks. Ordinary points far from it can then stand out too, "
        "so do not read each one as a hot spot or a cold spot.{}",
        100 * doubt.share, test.statistic.name, quote(mark_label(pattern, test)), has_zones ? "zone" : space(),
        has_zones ? "" : " If the zones are known, use " + spelt("null_model", "within:COLUMN") + ".");
  }
  std::string operator()(const doubt::DirectionByOrder& doubt) const { return describe(doubt); }
  std::string operator()(const doubt::ShufflingUnequalNoise& doubt) const {
    return fmt::format(
        "{} The curves with fewer pairs are noisier, and shuffling the subjects can mistake that for a difference "
        "between the groups. {}",
        describe_extremes(doubt.pairs, "pairs of points within r_max"),
        doubt.has_blocks ? fmt::format("Blocks are always shuffled, so check whether the result also holds without {}.",
                                       spelt("block"))
                         : fmt::format("Use {}, which allows for unequal noise.", spelt("group_null", "signs")));
  }
  std::string operator()(const doubt::FittedWindows& doubt) const {
    return fmt::format(
        "{} A window that is fitted to the points is too small, especially if the points are few. That lowers the pair "
        "correlation and K-functions of the sparser group, and the test can mistake that for a difference. Give the "
        "true {}.",
        describe_extremes(doubt.points, "points"), spelt("window"));
  }
  std::string operator()(const doubt::OwnBandwidths& doubt) const {
    return fmt::format(
        "{} Each pattern's intensity is estimated with its own bandwidth, which depends on its number of points, so "
        "the inhomogeneous pair correlation and K-functions can differ for that reason alone. Give all patterns one "
        "{}, with {}.",
        describe_extremes(doubt.points, "points"), spelt("intensity_bandwidth"), spelt("normalisation", "global"));
  }
  std::string operator()(const doubt::UnequalShares& doubt) const {
    const MarkTest& test = result.tests[doubt.test];
    return fmt::format(
        "The groups differ in their shares of {}: {} makes up {}% of the points in {}, and {}% in {}. {}",
        quote(mark_label(pattern, test)), quote(doubt.category), rounded(100 * doubt.shares[0], 3),
        quote(doubt.groups[0]), rounded(100 * doubt.shares[1], 3), quote(doubt.groups[1]),
        caveat_about_shares(test.statistic));
  }
  std::string operator()(const doubt::SignsOfSmallGroups& doubt) const {
    return fmt::format(
        "With fewer than {} subjects in each of two groups, this test is only approximate, and rejects up to about "
        "twice as often as it should. If the groups' patterns have similar sizes and numbers of points, use {}, which "
        "is then exact. Three subjects against three are too few for that test to reject at the 5% level.",
        doubt.enough_subjects, spelt("group_null", "shuffle"));
  }
  std::string operator()(const doubt::TooFewSubjects& doubt) const {
    const GroupDifferences& found = result.tests[doubt.test].groups;
    return fmt::format(
        "There are too few subjects for the test ever to reject. They can be resampled in only {}, so p is at least "
        "{}.",
        counted(found.assignments, "way"), rounded(found.least_p, 3));
  }
};

/// Several tests can give the same warning, which is then told once.
void add_doubts_in_words(const Pattern& pattern, const Result& result, std::vector<std::string>& warnings) {
  std::set<std::string> told;
  for (const Doubt& doubt : result.doubts) {
    const std::string warning = std::visit(Words{pattern, result}, doubt);
    if (told.insert(warning).second) warnings.push_back(warning);
  }
}

}  // namespace

std::string describe(const doubt::DirectionByOrder& doubt) {
  return fmt::format(
      "The test is one-sided, and only the order of the groups gives its direction: it asks {}. Name the group that "
      "the others are compared with, as in {}.",
      describe_hypothesis(doubt.groups, "", doubt.alternative), spelt("reference", doubt.groups.back()));
}

std::vector<std::string> warnings_of(const PatternResult& result) {
  std::vector<std::string> warnings = describe(result.data.doubts);
  for (std::string& warning : warnings_about(result.plan)) warnings.push_back(std::move(warning));
  add_doubts_in_words(result.data.pattern, result, warnings);
  if (result.plan.map_bandwidth && result.maps.marks.size() < result.data.pattern.marks.size())
    warnings.emplace_back("Only marks that hold numbers have maps.");
  return warnings;
}

std::vector<std::string> warnings_of(const ComparisonResult& result) {
  const NamedExperiment& experiment = result.experiment;
  std::vector<SubsetWarning> of_patterns;
  for (std::size_t k = 0; k < experiment.patterns.size(); ++k) {
    for (std::string& text : describe(experiment.doubts[k]))
      of_patterns.push_back({experiment.pattern_names[k], std::move(text)});
  }
  std::vector<std::string> warnings = condense(of_patterns, experiment.patterns.size(), 1);
  for (std::string& warning : warnings_about(result.plan)) warnings.push_back(std::move(warning));
  if (const auto left_out = result.left_out(); !left_out.empty()) {
    warnings.push_back(fmt::format("Left out {} without a curve, such as {}: {}. {} lists them.",
                                   counted(left_out.size(), "pattern"), printable(left_out[0].subset),
                                   left_out[0].reason, spelt("format", "json")));
  }
  add_doubts_in_words(experiment.patterns[0], result, warnings);
  return warnings;
}

std::string describe(const SubsetFailure& failure) {
  return fmt::format("{} was not analysed: {}", failure.subset, failure.reason);
}

std::vector<std::string> describe(const std::vector<SubsetFailure>& failures) {
  std::vector<std::string> sentences;
  sentences.reserve(failures.size());
  for (const SubsetFailure& failure : failures) sentences.push_back(describe(failure));
  return sentences;
}

}  // namespace marklab
