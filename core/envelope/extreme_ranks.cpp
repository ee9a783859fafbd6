#include "core/envelope/extreme_ranks.hpp"

#include <algorithm>
#include <utility>

#include "core/base/moments.hpp"
#include "core/envelope/rank_heads.hpp"

namespace marklab {
namespace {

using Keys = std::vector<std::uint64_t>;

/// The curves that share a key, with each one's count of curves that are at least as extreme.
struct TiedGroup {
  std::vector<std::uint32_t> curves;
  std::vector<std::size_t> as_extreme;
  std::size_t before = 0;
  Rank rank;

  TiedGroup(const Keys& keys, std::uint64_t key) : rank(key >> 32U) {
    for (std::uint32_t k = 0; k < keys.size(); ++k) {
      if (keys[k] == key) curves.push_back(k);
      before += keys[k] < key ? 1 : 0;
    }
    as_extreme.assign(curves.size(), before + curves.size());
  }

  /// Looks ever deeper, while curves tie that `matter`: that is told one of them, and the counts of curves
  /// before and with them.
  template <class Matter>
  void break_ties(const CurveSet<float>& set, Alternative alternative, const Matter& matter) {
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
                              matter(curves[k], before + (first - sorted.begin()), as_extreme[k]));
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

Verdict order_by_extreme_rank(const CurveSet<float>& curves, const Question& question, bool by_length) {
  const Alternative alternative = question.alternative;
  const std::size_t allowance = question.allowance;
  std::size_t depth = 2 + allowance / 32;
  const Rank observed = observed_extreme_rank(curves, alternative);
  const bool is_shallow = observed <= 2 * depth;
  Keys keys = keys_of(is_shallow ? find_heads(curves, alternative, depth) : find_rivals(curves, alternative, observed),
                      by_length);
  TiedGroup with_observed(keys, keys[0]);
  if (by_length)
    with_observed.break_ties(curves, alternative,
                             [](std::uint32_t curve, std::size_t, std::size_t) { return curve == 0; });
  Verdict verdict{with_observed.as_extreme[0]};
  if (verdict.as_extreme > allowance && !question.always_band) return verdict;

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
  verdict.least_kept_rank = static_cast<double>(boundary >> 32U) / 2;
  verdict.excluded.resize(curves.stride());
  for (std::size_t k = 0; k < keys.size(); ++k) verdict.excluded[k] = keys[k] < boundary ? kExcluded : 0;
  TiedGroup at_boundary(keys, boundary);
  if (by_length && at_boundary.before < allowance) {
    at_boundary.break_ties(curves, alternative, [&](std::uint32_t, std::size_t before, std::size_t with) {
      return before < allowance && with > allowance;
    });
  }
  for (std::size_t k = 0; k < at_boundary.curves.size(); ++k) {
    if (at_boundary.as_extreme[k] <= allowance) verdict.excluded[at_boundary.curves[k]] = kExcluded;
  }
  return verdict;
}

}  // namespace marklab
