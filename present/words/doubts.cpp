#include "present/words/doubts.hpp"

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"

namespace marklab {
namespace {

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

}  // namespace marklab
