#include "core/envelope/extreme_ranks.hpp"

#include <algorithm>
#include <utility>

#include "core/base/moments.hpp"
#include "core/envelope/rank_heads.hpp"

namespace marklab {
namespace {

using Keys = std::vector<std::uint64_t>;

// The next numbers decide how deep the ranking goes at each attempt. They affect only the time, never the result: too
// shallow an attempt must be repeated, and too deep an attempt ranks values that do not matter.
//
// The first attempt ranks this many values in each tail, and one more for every so many curves of the allowance.
constexpr std::size_t kLeastFirstDepth = 2;
constexpr std::size_t kAllowancePerFirstDepth = 32;

// Each further attempt goes this many times as deep.
constexpr Rank kDepthGrowth = 4;

// The first attempt to break a tie goes this far beyond the tied rank, in doubled ranks.
constexpr Rank kFirstTieBreakDepth = 12;

// If more curves than this tie, they are ranked in full at the first attempt.
constexpr std::size_t kMostTiesBrokenGradually = 64;

// The observed curve is first ranked in rows this far apart. That gives a bound on its extreme rank, with which the
// counting in most other rows can stop early.
constexpr std::size_t kCoarseRowStep = 32;

/// The curves whose heads have the same key.
struct TiedCurves {
  std::vector<std::uint32_t> curves;
  std::vector<std::size_t> as_extreme;  ///< For each tied curve, the number of curves at least as extreme.
  std::size_t before = 0;               ///< The number of curves with a more extreme key.
  Rank rank;

  TiedCurves(const Keys& keys, std::uint64_t key) : rank(key >> 32U) {
    for (std::uint32_t k = 0; k < keys.size(); ++k) {
      if (keys[k] == key) curves.push_back(k);
      before += keys[k] < key ? 1 : 0;
    }
    as_extreme.assign(curves.size(), before + curves.size());
  }

  /// Refines `as_extreme` by comparing ever deeper ranks, until no tie that matters is left. `matters` is called with a
  /// curve that still ties, the number of curves that are more extreme, and the number that are at least as extreme.
  template <class Matters>
  void break_ties(const CurveSet<float>& set, Alternative alternative, const Matters& matters) {
    bool is_open = curves.size() > 1;
    for (Rank deepest = curves.size() > kMostTiesBrokenGradually ? kBeyondDepth : rank + kFirstTieBreakDepth;
         std::exchange(is_open, false);
         deepest = kDepthGrowth * deepest < set.curves() ? kDepthGrowth * deepest : kBeyondDepth) {
      const auto ranks = sorted_ranks(set, alternative, curves, deepest);
      auto sorted = ranks;
      std::sort(sorted.begin(), sorted.end());
      for (std::size_t k = 0; k < curves.size(); ++k) {
        const auto [first, end] = std::equal_range(sorted.begin(), sorted.end(), ranks[k]);
        as_extreme[k] = before + (end - sorted.begin());
        is_open = is_open || (deepest != kBeyondDepth && end - first > 1 &&
                              matters(curves[k], before + (first - sorted.begin()), as_extreme[k]));
      }
    }
  }
};

Rank observed_extreme_rank(const CurveSet<float>& set, Alternative alternative) {
  Rank least = 2 * set.curves();
  // No doubled rank is below 2, so the search ends if it finds that rank.
  for (const std::size_t step : {kCoarseRowStep, std::size_t{1}}) {
    for (std::size_t row = 0; row < set.rows() && least > 2; row += step)
      least = std::min(least, rank_in_row(set.row(row), set.row(row)[0], set.ties(), alternative, least));
  }
  return least;
}

Keys keys_of(const std::vector<Head>& heads, bool by_length) {
  Keys keys(heads.size());
  std::transform(heads.begin(), heads.end(), keys.begin(), [&](const Head& head) { return head.key(by_length); });
  return keys;
}

}  // namespace

Ordering order_by_extreme_rank(const CurveSet<float>& curves, const OrderingRequest& request, bool by_length) {
  const Alternative alternative = request.alternative;
  const std::size_t allowance = request.allowance;
  std::size_t depth = kLeastFirstDepth + allowance / kAllowancePerFirstDepth;
  const Rank observed = observed_extreme_rank(curves, alternative);
  // The p-value needs only the curves that are at least as extreme as the observed one. If the observed rank is
  // shallow, the heads of all curves are found instead, because the envelope can use them too.
  const bool is_shallow = observed <= 2 * depth;
  Keys keys = keys_of(is_shallow ? find_heads(curves, alternative, depth) : find_rivals(curves, alternative, observed),
                      by_length);
  TiedCurves with_observed(keys, keys[0]);
  if (by_length)
    with_observed.break_ties(curves, alternative,
                             [](std::uint32_t curve, std::size_t, std::size_t) { return curve == 0; });
  Ordering ordering{with_observed.as_extreme[0]};
  if (ordering.as_extreme > allowance && !request.always_band) return ordering;

  // The envelope needs the key of the most extreme curve that it keeps, so the ranking goes deeper until it finds that.
  std::uint64_t boundary = 0;
  for (bool is_known = is_shallow;; is_known = false, depth *= kDepthGrowth) {
    if (!is_known) keys = keys_of(find_heads(curves, alternative, depth), by_length);
    auto partly_sorted = keys;
    std::nth_element(partly_sorted.data(), partly_sorted.data() + allowance, partly_sorted.data() + keys.size());
    boundary = partly_sorted[allowance];
    if (boundary < Head().key(by_length)) break;
  }
  constexpr auto kExcluded = static_cast<float>(kInfinity);
  ordering.least_kept_rank = static_cast<double>(boundary >> 32U) / 2;
  ordering.excluded.resize(curves.stride());
  for (std::size_t k = 0; k < keys.size(); ++k) ordering.excluded[k] = keys[k] < boundary ? kExcluded : 0;
  TiedCurves at_boundary(keys, boundary);
  if (by_length && at_boundary.before < allowance) {
    at_boundary.break_ties(curves, alternative, [&](std::uint32_t, std::size_t before, std::size_t with) {
      return before < allowance && with > allowance;
    });
  }
  for (std::size_t k = 0; k < at_boundary.curves.size(); ++k) {
    if (at_boundary.as_extreme[k] <= allowance) ordering.excluded[at_boundary.curves[k]] = kExcluded;
  }
  return ordering;
}

}  // namespace marklab
