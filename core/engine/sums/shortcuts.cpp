#include "core/engine/sums/shortcuts.hpp"

#include <algorithm>
#include <cmath>

namespace marklab {
namespace {

// A shortcut adds work for every point and labelling, and saves work for every pair. With fewer pairs than these, there
// is little to save.
constexpr std::uint64_t kLeastSparsePairs = 100'000;
constexpr std::uint64_t kLeastSharedPairs = 20'000;

// A sparse mark is summed like any other if the points' shares would take more memory than this.
constexpr double kMostShareBytes = 5e8;

// A mark is sparse if at least three in four points have the same code. On average at most one pair in 16 then has a
// product that is not 0. So few are needed because each such product is added by itself, and not in a vector of lanes.
constexpr std::ptrdiff_t kCommonQuartersOfSparseMark = 3;

// A curve is derived only if its sum over the points takes at most this share of the multiply-adds of a sum over the
// pairs. Nearer to 1, the saving would not pay for finding the points' shares.
constexpr double kMostShareWork = 0.7;

// A derived curve has lost too many digits if it stays below these sizes. The codes have variance 1, so a squared gap
// is about 2 by chance. The limit for a product is a share of its typical size. Higher limits would have more curves
// summed twice, and lower limits would let larger relative errors through.
constexpr double kLeastDerivedSquaredGap = 0.3;
constexpr double kLeastDerivedProductShare = 0.05;

/// Returns whether a function is nothing but one symmetric product or squared gap of a single set of codes.
bool is_quadratic(const TestFunction& function) {
  const simd::Form form = function.main.term.form;
  return (form == simd::Form::kProduct || form == simd::Form::kSquaredGap) && !function.main.second &&
         function.more.empty() && !function.distance_mean && !function.ordered;
}

/// Returns how to derive `term` from the base s t + alpha (s + t), where s and t are the codes less `centre`.
Derivation derivation_of(const simd::Term& term, float centre, float alpha) {
  if (term.form == simd::Form::kSquaredGap) return {.factor = -2, .linear = 2 * alpha, .quadratic = 1};
  return {.constant = centre * (centre + 2 * term.beta), .linear = term.beta + centre - alpha};
}

}  // namespace

std::optional<float> common_code(const SmoothedPairs& pairs, const MarkCurve& curve) {
  if (!pairs.has_nodes() || pairs.pair_count() < kLeastSparsePairs || !curve.filler->only_shuffles() ||
      !is_quadratic(curve.function))
    return std::nullopt;
  const std::vector<float>& codes = *curve.function.main.codes;
  // Boyer and Moore's majority vote finds the code that more than half of the points have, if there is such a code.
  float common = 0;
  std::size_t lead = 0;
  for (const float code : codes) {
    if (lead == 0) common = code;
    code == common ? ++lead : --lead;
  }
  if (4 * std::count(codes.begin(), codes.end(), common) < kCommonQuartersOfSparseMark * std::ssize(codes))
    return std::nullopt;
  if (derive_from_sparse(curve, common).needs_shares() && PointShares::bytes(pairs, codes.size()) > kMostShareBytes)
    return std::nullopt;
  return common;
}

Derivation derive_from_sparse(const MarkCurve& curve, float common) {
  return derivation_of(curve.function.main.term, common, 0);
}

std::vector<std::optional<Derivation>> derive_from_each_other(const SmoothedPairs& pairs,
                                                              std::span<const MarkCurve> curves) {
  std::vector<std::optional<Derivation>> derivations(curves.size());
  const double share_bytes = PointShares::bytes(pairs, curves[0].function.main.codes->size());
  // With quadratic splines, a pair takes three multiply-adds for each weighting and one for the term.
  const auto pair_work = static_cast<double>(pairs.pair_count() * (3 * pairs.weightings() + 1));
  // If the tiles are not kept, making them again for the points' shares costs as much as the shares save.
  if (!pairs.has_nodes() || pairs.pair_count() < kLeastSharedPairs || !pairs.keeps_tiles(false) ||
      share_bytes / sizeof(float) > kMostShareWork * pair_work)
    return derivations;
  for (std::size_t k = 0; k < curves.size(); ++k) {
    const PairTerm& term = curves[k].function.main;
    const auto base = std::find_if(curves.begin(), curves.end(), [&](const MarkCurve& curve) {
      const PairTerm& other = curve.function.main;
      return other.codes == term.codes && is_quadratic(curve.function) && other.term.form == simd::Form::kProduct &&
             std::abs(other.term.beta) <= kLargestShortcutBeta;
    });
    // A product is never derived from a squared gap. Its mean is often near 0, so it would lose its digits.
    if (base == curves.end() || !is_quadratic(curves[k].function) || term.term.form != simd::Form::kSquaredGap)
      continue;
    Derivation derivation = derivation_of(term.term, 0, base->function.main.term.beta);
    derivation.base = base - curves.begin();
    derivations[k] = derivation;
  }
  return derivations;
}

bool has_cancelled(const MarkCurve& curve, const CurveSet<float>& set) {
  const simd::Term& term = curve.function.main.term;
  // An offset is added to the reported curve, so a large offset makes an error in the product matter less.
  const double least = term.form == simd::Form::kSquaredGap
                           ? kLeastDerivedSquaredGap
                           : kLeastDerivedProductShare * curve.function.typical_size -
                                 std::abs(curve.function.offset / curve.function.factor);
  for (std::size_t row = 0; row < set.rows(); ++row) {
    if (std::abs(set.row(row)[0]) >= least) return false;
  }
  return true;
}

}  // namespace marklab
