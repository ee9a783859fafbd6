#include "present/words/doubts.hpp"

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"

namespace marklab {
namespace {

/// The words complete "... has no effect, because".
std::string reason_in_words(WhyUnused reason) {
  using enum WhyUnused;
  const std::string own_estimate = "the global normalisation makes its own estimate of the intensity";
  switch (reason) {
    case kNotNeeded: break;
    case kHomogeneous: return "the homogeneous weighting does not use the intensity";
    case kNotKernel: return "it is for " + spelt("intensity", "kernel");
    case kNotVoronoi: return "it is for " + spelt("intensity", "voronoi");
    case kWholeSamples: return "a retention of 1 keeps every point in every sample";
    case kMapOnGrid: return "it is for a map with " + spelt("at", "points");
    case kOwnIntensity: return own_estimate;
    case kOwnBandwidth: return own_estimate + ", by Scott's rule unless the bandwidth is a number";
    case kMarkCorrelation: return "it is for the pair correlation and K-functions";
    case kOnlyKFunctions: return "a K-function is a cumulative sum, with no kernel";
    case kCumulative: return "cumulative sums have no kernel";
    case kNoMark: return "there is no mark";
    case kNoTrend: return "it is for " + spelt("null_model", "trend") + ". No trend is removed";
    case kNoPermutations: return "nothing is tested without permutations";
    case kOneStage: return "so few permutations make only one stage";
    case kNoComparison: return "it is for a comparison of groups";
    case kBlocks: return "the subjects are always shuffled within " + spelt("block");
  }
  return "nothing in this analysis depends on it";
}

struct Words {
  const Pattern& pattern;

  [[nodiscard]] std::string mark(std::size_t index) const { return quote(pattern.marks[index].name); }
  [[nodiscard]] const char* space() const { return pattern.space->kind().name; }

  std::string operator()(const doubt::CoincidentPoints& doubt) const {
    if (2 * doubt.count <= doubt.points)
      return fmt::format("{} points coincide with another. They count as pairs at distance 0.", doubt.count);
    return fmt::format(
        "Most points coincide with another ({} of {}). If the table stacks censuses or plots, analyse one at a time.",
        doubt.count, doubt.points);
  }
  std::string operator()(const doubt::EmptySpace& doubt) const {
    return fmt::format(
        "The {} is nearly empty: {:.0f}% of it is far from any point. Check it, and analyse separate plots apart.",
        space(), 100 * doubt.share);
  }
  std::string operator()(const doubt::UnspannedSpace&) const {
    return fmt::format("The points span about half of the {} or less. Check that it is where they were looked for.",
                       space());
  }
  std::string operator()(const doubt::BandwidthAtEnd& doubt) const {
    return fmt::format("The intensity bandwidth {} is at the end of its search range. Check it, or set {}.",
                       rounded(doubt.bandwidth), spelt("intensity_bandwidth"));
  }
  std::string operator()(const doubt::BandwidthReachesNoNeighbour& doubt) const {
    return fmt::format(
        "The intensity bandwidth {} reaches hardly any neighbour, as most points have none within {}. The intensity is "
        "then flat, and corrects nothing. Raise {}, in the units of x and y.",
        rounded(doubt.bandwidth), rounded(doubt.spacing, 2), spelt("intensity_bandwidth"));
  }
  std::string operator()(const doubt::FewPairsCount& doubt) const {
    return fmt::format(
        "A few pairs carry most of the weight: the {} pairs count as about {}. Isolated points do this; a wider {} "
        "evens it out.",
        doubt.pairs, rounded(doubt.effective, 2), spelt("intensity_bandwidth"));
  }
  std::string operator()(const doubt::TooFewForHolm& doubt) const {
    return fmt::format("With {} marks, Holm's adjusted p-values can reach alpha only from {:.0f} permutations.",
                       doubt.marks, doubt.permutations);
  }
  std::string operator()(const doubt::TooFewForEnvelope& doubt) const {
    return fmt::format("This envelope has little power below {} permutations. Use more, or {}.", doubt.permutations,
                       spelt("envelope", "erl"));
  }
  std::string operator()(const doubt::MeanNearZero& doubt) const {
    return fmt::format(
        "The mean of {} is near 0, and {} divides by it. The test holds, but shimatani gives a curve that is easier to "
        "read.",
        mark(doubt.mark), doubt.statistic);
  }
  std::string operator()(const doubt::TrendExplainsAll& doubt) const {
    return fmt::format("The trend explains over 98% of {}, so even a slight misfit can pass for interaction.",
                       mark(doubt.mark));
  }
  std::string operator()(const doubt::BothSmooth& doubt) const {
    const SpaceKind& kind = pattern.space->kind();
    return fmt::format(
        "{} and {} are each autocorrelated, so shuffling finds a relation far too often, even if they have none.{}",
        mark(doubt.mark), quote(pattern.marks[doubt.mark].against[0].name),
        kind.has_straight_distances() ? " Use " + spelt("null_model", "autocorrelated") + "." : "");
  }
  std::string operator()(const doubt::AbruptTrend& doubt) const {
    return fmt::format(
        "{} changes abruptly across the {}. The trend cannot follow a sharp edge, which then passes for interaction. "
        "If the zones are known, use {}.",
        mark(doubt.mark), space(), spelt("null_model", "within:COLUMN"));
  }
  std::string operator()(const doubt::OneCommonValue& doubt) const {
    return fmt::format(
        "Three in ten values of {} or more are the same, yet it is taken as continuous, and the trend test can then "
        "reject too often. Test the raw counts, or whether the mark has that value.",
        mark(doubt.mark));
  }
  std::string operator()(const doubt::VerySmoothField& doubt) const {
    return fmt::format(
        "{} is so smooth that the {} holds few of its patches. It cannot be told from a trend, and the test is only "
        "rough.",
        mark(doubt.mark), space());
  }
  std::string operator()(const doubt::SpreadChangesMuch& doubt) const {
    return fmt::format(
        "The spread of {} changes more than eightfold across the {}, where the trend test can reject too often. "
        "Consider the marks' logarithms.",
        mark(doubt.mark), space());
  }
};

}  // namespace

std::string describe(const Doubt& doubt, const Pattern& pattern) { return std::visit(Words{pattern}, doubt); }

std::string describe(const UnusedOption& option) { return describe_idle(option.name, reason_in_words(option.reason)); }

std::string normalisation_warning(const Plan& plan) {
  return fmt::format(
      "Since the intensity is not the default one, the inhomogeneous pair correlation and K-functions are normalised "
      "locally. With an estimated intensity that form is biased, and often far too low. {} avoids the bias{}, and {} "
      "keeps this form without the warning.",
      spelt("normalisation", "global"),
      std::holds_alternative<KernelIntensity>(*plan.intensity) ? "" : " with a kernel estimate",
      spelt("normalisation", "local"));
}

std::vector<std::string> warnings_about(const Plan& plan) {
  std::vector<std::string> warnings;
  warnings.reserve(plan.unused_options.size() + 1);
  for (const UnusedOption& option : plan.unused_options) warnings.push_back(describe(option));
  if (plan.fell_back_to_local_normalisation) warnings.push_back(normalisation_warning(plan));
  return warnings;
}

}  // namespace marklab
