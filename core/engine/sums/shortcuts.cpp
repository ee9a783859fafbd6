#include "core/engine/sums/shortcuts.hpp"

#include <algorithm>
#include <cmath>

namespace marklab {
namespace {

constexpr std::uint64_t kLeastSparsePairs = 100'000;
constexpr std::uint64_t kLeastSharedPairs = 20'000;
constexpr double kMostShareBytes = 5e8;

bool is_quadratic(const TestFunction& function) {
  const simd::Form form = function.main.term.form;
  return (form == simd::Form::kProduct || form == simd::Form::kSquaredGap) && !function.main.second &&
         function.more.empty() && !function.distance_mean && !function.ordered;
}

/// From s t + alpha (s + t), where s and t are the codes less `centre`.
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
  // Boyer and Moore's vote.
  float common = 0;
  std::size_t lead = 0;
  for (const float code : codes) {
    if (lead == 0) common = code;
    code == common ? ++lead : --lead;
  }
  if (4 * std::count(codes.begin(), codes.end(), common) < 3 * std::ssize(codes)) return std::nullopt;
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
  const auto pair_work = static_cast<double>(pairs.pair_count() * (3 * pairs.weightings() + 1));
  // Where the pairs must be found again for the shares, those cost as much as they save.
  if (!pairs.has_nodes() || pairs.pair_count() < kLeastSharedPairs || !pairs.keeps_tiles(false) ||
      share_bytes / sizeof(float) > 0.7 * pair_work)
    return derivations;
  for (std::size_t k = 0; k < curves.size(); ++k) {
    const PairTerm& term = curves[k].function.main;
    const auto base = std::find_if(curves.begin(), curves.end(), [&](const MarkCurve& curve) {
      const PairTerm& other = curve.function.main;
      return other.codes == term.codes && is_quadratic(curve.function) && other.term.form == simd::Form::kProduct &&
             std::abs(other.term.beta) <= kLargestShortcutBeta;
    });
    // A product near 0 would cancel in the same way, and always.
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
  // The codes have variance 1, so a squared gap is about 2 by chance.
  const double least =
      term.form == simd::Form::kSquaredGap
          ? 0.3
          : 0.05 * curve.function.typical_size - std::abs(curve.function.offset / curve.function.factor);
  for (std::size_t row = 0; row < set.rows(); ++row) {
    if (std::abs(set.row(row)[0]) >= least) return false;
  }
  return true;
}

}  // namespace marklab
