#include "core/envelope/extreme_ranks.hpp"

#include <array>
#include <limits>
#include <numeric>
#include <utility>

#include "core/base/parallel.hpp"

namespace marklab {
namespace {

// Ranks are doubled here, so that the average ranks of ties stay whole.
using Rank = std::uint32_t;
using Curves = std::vector<std::uint32_t>;

constexpr Rank kBeyondDepth = std::numeric_limits<Rank>::max();
constexpr std::size_t kMostQueriesByCounting = 320;
constexpr std::size_t kMostCurvesOneByOne = 4096;

/// Ranks chosen values within a list, from the top.
class Ranker {
 public:
  explicit Ranker(const Ties& ties) : ties_(ties) {}

  /// `values` must be readable to a whole block of lanes.
  void rank(std::span<const float> values, std::span<const float> queries) {
    if (low_.size() < queries.size() + simd::kLanes) {
      for (auto* limits : {&low_, &high_}) limits->resize(queries.size() + simd::kLanes);
      for (auto* counts : {&above_, &reached_}) counts->resize(queries.size() + simd::kLanes);
    }
    for (std::size_t q = 0; q < queries.size(); ++q) {
      low_[q] = queries[q] - ties_.margin(queries[q]);
      high_[q] = queries[q] + ties_.margin(queries[q]);
    }
    if (queries.size() <= kMostQueriesByCounting) {
      simd::count_beyond(values.data(), values.size(), {low_.data(), queries.size()}, high_.data(), above_.data(),
                         reached_.data());
      return;
    }
    sorted_.assign(values.begin(), values.end());
    std::sort(sorted_.begin(), sorted_.end());
    for (std::size_t q = 0; q < queries.size(); ++q) {
      above_[q] = sorted_.end() - std::upper_bound(sorted_.begin(), sorted_.end(), high_[q]);
      reached_[q] = sorted_.end() - std::lower_bound(sorted_.begin(), sorted_.end(), low_[q]);
    }
  }

  [[nodiscard]] Rank from_top(std::size_t query) const { return above_[query] + reached_[query] + 1; }
  [[nodiscard]] std::size_t above(std::size_t query) const { return above_[query]; }

 private:
  Ties ties_;
  std::vector<float> low_, high_, sorted_;
  std::vector<std::uint32_t> above_, reached_;
};

Rank oriented(Rank from_top, std::size_t curves, Alternative alternative) {
  const Rank from_bottom = 2 * curves + 2 - from_top;
  if (alternative == Alternative::kTwoSided) return std::min(from_top, from_bottom);
  return alternative == Alternative::kGreater ? from_top : from_bottom;
}

/// The pointwise ranks of each chosen curve.
std::vector<std::vector<Rank>> whole_ranks(const CurveSet<float>& set, Alternative alternative, const Curves& chosen) {
  std::vector<std::vector<Rank>> ranks(chosen.size(), std::vector<Rank>(set.rows()));
  Ranker ranker(set.ties());
  std::vector<float> queries(chosen.size());
  for (std::size_t row = 0; row < set.rows(); ++row) {
    for (std::size_t k = 0; k < chosen.size(); ++k) queries[k] = set.row(row)[chosen[k]];
    ranker.rank(set.row(row), queries);
    for (std::size_t k = 0; k < chosen.size(); ++k) {
      ranks[k][row] = oriented(ranker.from_top(k), set.curves(), alternative);
    }
  }
  return ranks;
}

/// The start of a curve's sorted ranks: the least one, and how often it occurs.
struct Head {
  Rank rank = kBeyondDepth;
  std::uint32_t count = 0;

  void offer(Rank offered) {
    count = offered < rank ? 1 : count + (offered == rank ? 1 : 0);
    rank = std::min(rank, offered);
  }

  /// Smaller is more extreme.
  [[nodiscard]] std::uint64_t key(bool by_length) const {
    return std::uint64_t{rank} << 32U | (by_length && rank != kBeyondDepth ? ~count : 0);
  }
};

/// Offers to the heads all ranks up to `depth` in the upper (sign 1) or lower (sign -1) tail of every row.
class TailScan {
 public:
  TailScan(const CurveSet<float>& set, float sign, std::size_t depth)
      : set_(set), sign_(sign), depth_(depth), ranker_(set.ties()), places_(set.stride()), values_(set.stride()) {}

  void scan(std::size_t row, std::vector<Head>& heads) {
    const float* all = set_.row(row).data();
    // Curves are smooth, so the least of the last row's leaders is a close bound on this row's.
    float bound = (leaders_ == 0 ? -1 : 1) * std::numeric_limits<float>::max() / 2;
    for (std::size_t k = 0; k < leaders_; ++k) bound = std::min(bound, sign_ * all[places_[k]]);
    std::size_t count = select(all, bound);
    if (count > 2 * depth_ + 32) {
      std::nth_element(values_.data(), values_.data() + depth_ - 1, values_.data() + count, std::greater());
      count = select(all, values_[depth_ - 1]);
    }
    const std::span<const float> tail(values_.data(), count);
    ranker_.rank(tail, tail);
    leaders_ = 0;
    for (std::size_t k = 0; k < count; ++k) {
      heads[places_[k]].offer(ranker_.from_top(k) <= 2 * depth_ ? ranker_.from_top(k) : kBeyondDepth);
      places_[leaders_] = places_[k];
      leaders_ += ranker_.above(k) < depth_ ? 1 : 0;
    }
  }

 private:
  /// Takes the values from `bound` up, with all that might tie with those.
  std::size_t select(const float* all, float bound) {
    const float threshold = bound - 3 * set_.ties().margin(bound);
    const std::size_t count = simd::select_tail(all, set_.curves(), sign_, threshold, places_.data());
    for (std::size_t k = 0; k < count; ++k) values_[k] = sign_ * all[places_[k]];
    return count;
  }

  const CurveSet<float>& set_;
  float sign_;
  std::size_t depth_;
  Ranker ranker_;
  Curves places_;
  std::vector<float> values_;
  std::size_t leaders_ = 0;
};

/// The heads of all curves whose extreme rank is at most `depth`.
std::vector<Head> find_heads(const CurveSet<float>& set, Alternative alternative, std::size_t depth) {
  std::vector<Head> heads(set.curves());
  if (2 * depth >= set.curves()) {
    Ranker ranker(set.ties());
    for (std::size_t row = 0; row < set.rows(); ++row) {
      ranker.rank(set.row(row), set.row(row));
      for (std::size_t k = 0; k < heads.size(); ++k)
        heads[k].offer(oriented(ranker.from_top(k), heads.size(), alternative));
    }
    return heads;
  }
  std::vector<TailScan> tails;
  if (alternative != Alternative::kLess) tails.emplace_back(set, 1, depth);
  if (alternative != Alternative::kGreater) tails.emplace_back(set, -1, depth);
  for (std::size_t row = 0; row < set.rows(); ++row) {
    for (TailScan& tail : tails) tail.scan(row, heads);
  }
  return heads;
}

/// The heads of the curves whose extreme rank is `limit`; those that beat it get some lower rank. Only the outermost
/// curve that has not yet beaten it is ranked in a row, and as a rule that settles the row.
std::vector<Head> find_rivals(const CurveSet<float>& set, Alternative alternative, Rank limit) {
  std::vector<Head> heads(set.curves());
  std::vector<float> open(set.stride(), 1);
  Ranker ranker(set.ties());
  Curves places(set.stride());
  Curves ranked;
  for (std::size_t row = 0; row < set.rows(); ++row) {
    const auto values = set.row(row);
    for (std::size_t before = 1; std::exchange(before, ranked.size()) != ranked.size();) {
      const auto range = simd::summarise_row(values.data(), open.data(), values.size());
      if (range.least > range.most) break;
      const std::array ends{range.most, range.least};
      ranker.rank(values, ends);
      for (const std::size_t end : {0, 1}) {
        const Rank rank = oriented(ranker.from_top(end), values.size(), alternative);
        if (rank > limit) continue;
        const float sign = end == 0 ? 1 : -1;
        const std::size_t count =
            simd::select_tail(values.data(), values.size(), sign, sign * ends[end], places.data());
        for (const std::uint32_t curve : std::span(places).first(count)) {
          if (std::exchange(open[curve], 0.F) == 0) continue;
          heads[curve].offer(rank);
          ranked.push_back(curve);
        }
      }
    }
    for (const std::uint32_t curve : ranked) open[curve] = heads[curve].rank == limit ? 1 : 0;
    ranked.clear();
  }
  return heads;
}

/// The curves that share a key, with each one's count of curves that are at least as extreme.
struct TiedGroup {
  Curves curves;
  std::vector<std::size_t> as_extreme;
  std::size_t before = 0;

  TiedGroup(const std::vector<std::uint64_t>& keys, std::uint64_t key) {
    for (std::uint32_t k = 0; k < keys.size(); ++k) {
      if (keys[k] == key) curves.push_back(k);
      before += keys[k] < key ? 1 : 0;
    }
    as_extreme.assign(curves.size(), before + curves.size());
  }

  void break_ties(const CurveSet<float>& set, Alternative alternative) {
    if (curves.size() == 1) return;
    auto ranks = whole_ranks(set, alternative, curves);
    for (auto& curve : ranks) std::sort(curve.begin(), curve.end());
    auto sorted = ranks;
    std::sort(sorted.begin(), sorted.end());
    for (std::size_t k = 0; k < curves.size(); ++k) {
      as_extreme[k] = before + (std::upper_bound(sorted.begin(), sorted.end(), ranks[k]) - sorted.begin());
    }
  }
};

}  // namespace

Verdict order_by_extreme_rank(const CurveSet<float>& curves, Alternative alternative, std::size_t allowance,
                              bool by_length) {
  std::vector<std::uint64_t> keys(curves.curves());
  const auto take_keys = [&](const std::vector<Head>& heads) {
    std::transform(heads.begin(), heads.end(), keys.begin(), [&](const Head& head) { return head.key(by_length); });
  };
  // Deep enough to reach the first curve that the envelope keeps.
  std::uint64_t boundary = 0;
  for (std::size_t depth = 3 + allowance / 32;; depth *= 4) {
    take_keys(find_heads(curves, alternative, depth));
    auto partly_sorted = keys;
    std::nth_element(partly_sorted.data(), partly_sorted.data() + allowance, partly_sorted.data() + keys.size());
    boundary = partly_sorted[allowance];
    if (boundary < Head().key(by_length)) break;
  }

  Verdict verdict{.kept = std::vector<float>(curves.stride()),
                  .least_kept_rank = static_cast<double>(boundary >> 32U) / 2};
  for (std::size_t k = 0; k < keys.size(); ++k) verdict.kept[k] = keys[k] >= boundary ? 1 : 0;
  TiedGroup at_boundary(keys, boundary);
  if (by_length && at_boundary.before < allowance) at_boundary.break_ties(curves, alternative);
  for (std::size_t k = 0; k < at_boundary.curves.size(); ++k) {
    if (at_boundary.as_extreme[k] <= allowance) verdict.kept[at_boundary.curves[k]] = 0;
  }
  if (keys[0] == Head().key(by_length)) {
    const auto observed = whole_ranks(curves, alternative, {0})[0];
    const Rank limit = *std::min_element(observed.begin(), observed.end());
    // Each rival costs a pass over its row, which pays only while rows are short and the limit lies in their tails.
    const bool few = keys.size() <= kMostCurvesOneByOne && 2 * std::size_t{limit} <= keys.size();
    take_keys(few ? find_rivals(curves, alternative, limit) : find_heads(curves, alternative, (limit + 1) / 2));
  }
  TiedGroup with_observed(keys, keys[0]);
  if (by_length) with_observed.break_ties(curves, alternative);
  verdict.as_extreme = with_observed.as_extreme[0];
  return verdict;
}

}  // namespace marklab
