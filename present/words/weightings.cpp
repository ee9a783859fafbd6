#include "present/words/weightings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "present/words/choice_words.hpp"
#include "present/words/smallest_p.hpp"

namespace marklab {
namespace {

enum class Disagreement { kNone, kBorderline, kOnlyInhomogeneous, kOnlyHomogeneous, kOppositeSides };

/// The two tests of one curve.
struct BothWeightings {
  const MarkTest& inhomogeneous;
  const MarkTest& homogeneous;
};

/// Whether one curve is above its envelope where the other is below, or the two never leave on the same side.
bool are_on_opposite_sides(const Envelope& first, const Envelope& second) {
  bool share_a_side = false;
  for (const Departure& one : first.departures) {
    for (const Departure& other : second.departures) {
      if (one.above != other.above && one.first <= other.last && other.first <= one.last) return true;
      share_a_side = share_a_side || one.above == other.above;
    }
  }
  return !share_a_side && !first.departures.empty() && !second.departures.empty();
}

bool are_on_opposite_sides(const BothWeightings& tests) {
  // A comparison has its departures in an envelope for each pair of groups.
  const auto& contrasts = tests.inhomogeneous.groups.contrasts;
  for (std::size_t k = 0; k < contrasts.size(); ++k) {
    if (are_on_opposite_sides(contrasts[k].envelope, tests.homogeneous.groups.contrasts[k].envelope)) return true;
  }
  return are_on_opposite_sides(tests.inhomogeneous.envelope, tests.homogeneous.envelope);
}

/// Among many marks or subsets, some tests disagree by chance alone. So a rejection counts only if it survives the
/// adjustment for the marks, and Bonferroni's for the number of subsets.
Disagreement disagreement_of(const BothWeightings& tests, const TestPlan& plan, std::size_t subsets) {
  // P-values within this factor of each other, such as 0.03 and 0.07, are much the same evidence.
  constexpr double kMostRatioOfClosePValues = 3;
  const bool inhomogeneous_leads = tests.inhomogeneous.envelope.p_value < tests.homogeneous.envelope.p_value;
  const MarkTest& stronger = inhomogeneous_leads ? tests.inhomogeneous : tests.homogeneous;
  const MarkTest& weaker = inhomogeneous_leads ? tests.homogeneous : tests.inhomogeneous;
  const auto adjusted = [&](const MarkTest& test) { return plan.is_screen ? test.p_fdr : test.p_holm; };
  if (!stronger.failure.empty() || !weaker.failure.empty() || !stronger.envelope.rejected ||
      std::min(adjusted(stronger), adjusted(weaker)) * static_cast<double>(subsets) > plan.envelope.alpha)
    return Disagreement::kNone;
  if (weaker.envelope.rejected)
    return are_on_opposite_sides(tests) ? Disagreement::kOppositeSides : Disagreement::kNone;
  if (adjusted(weaker) >= kMostRatioOfClosePValues * adjusted(stronger))
    return inhomogeneous_leads ? Disagreement::kOnlyInhomogeneous : Disagreement::kOnlyHomogeneous;
  // A p-value at its limit may stand for a far smaller one, so it cannot be called close to the other.
  return is_smallest_p(stronger.envelope.p_value, plan.permutations) ? Disagreement::kNone : Disagreement::kBorderline;
}

/// What the two weightings measure, and what each kind of disagreement suggests. Each suggestion completes a sentence
/// such as "When only the homogeneous test rejects, ...". An empty one is left out.
struct WeightingWords {
  std::string difference;
  std::string only_inhomogeneous;
  std::string only_homogeneous;
  std::string opposite_sides;
};

/// The inhomogeneous curve of a mark is a mean over the same pairs, with more weight on those in sparse places.
WeightingWords words_for_means_over_pairs(const char* space) {
  return {
      .difference = fmt::format("The homogeneous curve mostly describes the crowded parts of the {}, where most "
                                "pairs are, and the inhomogeneous curve gives the sparse parts as much weight.",
                                space),
      .only_inhomogeneous = "the effect may lie mainly in the sparse parts, or that test may simply have more power",
      .only_homogeneous = "the effect may lie mainly in the crowded parts, or that test may simply have more power",
      .opposite_sides = "the effect may differ between crowded and sparse parts"};
}

WeightingWords weighting_words(const Plan& plan, Function function, const char* space) {
  const char* corrects = "The inhomogeneous curve is corrected for uneven density, and the homogeneous curve is not.";
  if (plan.purpose == Purpose::kLocalTest)
    return {.difference =
                "In a point's homogeneous curve all its neighbours count alike, and in its inhomogeneous curve "
                "those in sparse places count more."};
  // In a comparison, the clustering of the points is part of these functions, with or without a mark.
  if (plan.purpose == Purpose::kComparison && is_weighted_by_marks(function))
    return {.difference = corrects,
            .only_inhomogeneous = "uneven density may hide the difference from the other test",
            .only_homogeneous = "the groups may differ only in how uneven their density is",
            .opposite_sides = "uneven density may have reversed the difference in the homogeneous curves"};
  if (!plan.has_marks() && plan.null.surface)
    return {.difference = std::string(corrects) +
                          " The simulated patterns have the uneven density too, so both tests allow for it, and "
                          "one can simply be more sensitive than the other."};
  if (!plan.has_marks())
    return {.difference = corrects,
            .only_homogeneous =
                "uneven density may explain the departure, although an intensity that is estimated from the points "
                "also absorbs true clusters"};
  // At long distances even the homogeneous J rests on the sparse parts, so a disagreement does not place the effect.
  if (function == Function::kJ)
    return {.difference =
                "The inhomogeneous curve gives more weight to points in sparse places, so the two tests are "
                "sensitive to different effects."};
  return words_for_means_over_pairs(space);
}

/// Collects the curves on which the weightings disagree, over any number of results.
class Disagreements {
 public:
  explicit Disagreements(std::size_t subsets) : subsets_(subsets) {}

  void add(const Result& result, const Pattern& pattern, const std::string& subset) {
    const Plan& plan = result.plan;
    if (plan.weightings.size() != 2) return;
    const std::size_t inhomogeneous = plan.weightings[0] == Weighting::kInhomogeneous ? 0 : 1;
    for (std::size_t k = 0; k + 1 < result.tests.size(); k += 2) {
      const BothWeightings tests{result.tests[k + inhomogeneous], result.tests[k + 1 - inhomogeneous]};
      const Disagreement kind = disagreement_of(tests, plan.test, subsets_);
      if (kind == Disagreement::kNone) continue;
      const std::string name =
          name_curve(plan, pattern, tests.homogeneous) + (subsets_ > 1 ? " in " + printable(subset) : "");
      if (kind == Disagreement::kBorderline) {
        // Among many marks or subsets some always fall near the level, and a local test shows no p-values to compare.
        if (pattern.marks.size() < 2 && subsets_ == 1 && plan.purpose != Purpose::kLocalTest)
          place_in(borderline_, name);
        continue;
      }
      if (curves_.empty()) words_ = weighting_words(plan, tests.homogeneous.function, pattern.space->kind().name);
      if (curves_.empty() || curves_.back() != name) curves_.push_back(name);
      kinds_.insert(kind);
    }
  }

  [[nodiscard]] std::vector<std::string> findings() const {
    if (curves_.empty() && borderline_.empty()) return {};
    if (curves_.empty())
      return {fmt::format(
          "Only one weighting rejects for {}, but the two p-values are close, so they are much the same evidence.",
          borderline_[0])};
    std::string text = "The two weightings disagree about " + curves_[0];
    if (curves_.size() > 1)
      text += ", and about " + (curves_.size() == 2 ? curves_[1] : counted(curves_.size() - 1, "other curve"));
    text += ". " + words_.difference;
    const auto suggest_if = [&](Disagreement kind, const char* condition, const std::string& suggestion) {
      if (kinds_.contains(kind) && !suggestion.empty()) text += fmt::format(" When {}, {}.", condition, suggestion);
    };
    suggest_if(Disagreement::kOnlyInhomogeneous, "only the inhomogeneous test rejects", words_.only_inhomogeneous);
    suggest_if(Disagreement::kOnlyHomogeneous, "only the homogeneous test rejects", words_.only_homogeneous);
    suggest_if(Disagreement::kOppositeSides, "the two curves leave their envelopes on opposite sides",
               words_.opposite_sides);
    return {text + " Report both results, unless you chose one weighting beforehand."};
  }

 private:
  static std::string name_curve(const Plan& plan, const Pattern& pattern, const MarkTest& test) {
    if (plan.is_combined()) return "the combined functions";
    if (test.is_of_points_alone()) return "the " + words_for(test.function);
    return fmt::format("the {} of {}", printable(test.statistic.name), quote(mark_label(pattern, test)));
  }

  std::size_t subsets_;
  std::vector<std::string> curves_;
  std::vector<std::string> borderline_;
  std::set<Disagreement> kinds_;
  WeightingWords words_;  ///< These suit the first curve.
};

}  // namespace

std::vector<std::string> weighting_findings(std::span<const PatternResult> results) {
  Disagreements disagreements(results.size());
  for (const PatternResult& result : results) disagreements.add(result, result.data.pattern, result.data.subset);
  return disagreements.findings();
}

std::vector<std::string> weighting_findings(const ComparisonResult& result) {
  Disagreements disagreements(/*subsets=*/1);
  disagreements.add(result, result.experiment.patterns[0], "");
  return disagreements.findings();
}

}  // namespace marklab
