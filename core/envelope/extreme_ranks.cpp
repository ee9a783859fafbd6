#include "core/envelope/extreme_ranks.hpp"

#include <algorithm>
#include <utility>

#include "core/base/moments.hpp"
#include "core/envelope/rank_heads.hpp"

namespace marklab {
namespace {

using Keys = std::vector<std::uint64_t>;

/// The curves that share a key, with each one's count of curves that are at least as extreme.
struct TiedCurves {
  std::vector<std::uint32_t> curves;
  std::vector<std::size_t> as_extreme;
  std::size_t before = 0;
  Rank rank;

  TiedCurves(const Keys& keys, std::uint64_t key) : rank(key >> 32U) {
    for (std::uint32_t k = 0; k < keys.size(); ++k) {
      if (keys[k] == key) curves.push_back(k);
      before += keys[k] < key ? 1 : 0;
    }
    as_extreme.assign(curves.size(), before + curves.size());
  }

  /// Looks ever deeper, while curves tie that `matters`: that is told one of them, and the counts of curves
  /// before and with them.
  template <class Matters>
  void break_ties(const CurveSet<float>& set, Alternative alternative, const Matters& matters) {
    bool is_open = curves.size() > 1;
    for (Rank deepest = curves.size() > 64 ? kBeyondDepth : rank + 12; std::exchange(is_open, false);
         deepest = 4 * deepest < set.curves() ? 4 * deepest : kBeyondDepth) {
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
  // A first glance at all distances lets most counts end early.
  for (const std::size_t step : {32, 1}) {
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
  std::size_t depth = 2 + allowance / 32;
  const Rank observed = observed_extreme_rank(curves, alternative);
  const bool is_shallow = observed <= 2 * depth;
  Keys keys = keys_of(is_shallow ? find_heads(curves, alternative, depth) : find_rivals(curves, alternative, observed),
                      by_length);
  TiedCurves with_observed(keys, keys[0]);
  if (by_length)
    with_observed.break_ties(curves, alternative,
                             [](std::uint32_t curve, std::size_t, std::size_t) { return curve == 0; });
  Ordering ordering{with_observed.as_extreme[0]};
  if (ordering.as_extreme > allowance && !request.always_band) return ordering;

  // Deep enough to reach the first curve that the envelope keeps.
  std::uint64_t boundary = 0;
  for (bool is_known = is_shallow;; is_known = false, depth *= 4) {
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
