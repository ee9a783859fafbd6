#include "core/envelope/rank_heads.hpp"

#include <functional>
#include <utility>

namespace marklab {
namespace {

// RivalScan may spend a pass over a row on each rival, which pays only while the rows are no longer than this.
constexpr std::size_t kMostCurvesOneByOne = 4096;

// TailScan compares the values that it has selected each with each. If they are this many more than twice the depth, it
// first narrows the selection. This number affects only the time.
constexpr std::size_t kMostSurplusInTail = 32;

// The selection reaches this many tie margins below its bound, so that it includes the values that tie with the bound
// and the values that tie with those.
constexpr float kTieMarginsBelowBound = 3;

// RivalScan guesses a bound for the next row that selects twice the depth and about this many values more. The guess
// affects only the time.
constexpr std::size_t kWantedSurplusOfRivals = 16;

// If the last bound selected a smaller surplus than this, the next bound is lowered further.
constexpr std::size_t kLeastSurplusOfRivals = 8;

/// Ranks the `depth` outermost values in the upper (sign 1) or lower (sign -1) tail of each row, and offers those ranks
/// to the curves' heads.
class TailScan {
 public:
  TailScan(const CurveSet<float>& set, float sign, std::size_t depth)
      : set_(set), sign_(sign), depth_(depth), ranker_(set.ties()), places_(set.stride()), values_(set.stride()) {}

  void scan(std::size_t row, std::vector<Head>& heads) {
    const float* all = set_.row(row).data();
    // The leaders are the curves that were within the depth in the last row. Curves are smooth, so the least of their
    // values in this row is a close bound on this row's tail.
    float bound = (leaders_ == 0 ? -1 : 1) * std::numeric_limits<float>::max() / 2;
    for (std::size_t k = 0; k < leaders_; ++k) bound = std::min(bound, sign_ * all[places_[k]]);
    std::size_t count = select(all, bound);
    if (count > 2 * depth_ + kMostSurplusInTail) {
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
  /// Fills `places_` and `values_` with the values from `bound` up and all that might tie with them. Returns their
  /// number.
  std::size_t select(const float* all, float bound) {
    const float threshold = bound - kTieMarginsBelowBound * set_.ties().margin(bound);
    const std::size_t count = simd::select_tail(all, set_.curves(), sign_, threshold, places_.data());
    for (std::size_t k = 0; k < count; ++k) values_[k] = sign_ * all[places_[k]];
    return count;
  }

  const CurveSet<float>& set_;
  float sign_;
  std::size_t depth_;
  Ranker ranker_;
  std::vector<std::uint32_t> places_;
  std::vector<float> values_;
  std::size_t leaders_ = 0;  ///< The leaders are the first this many entries of `places_`.
};

/// Finds the rivals, which are the curves whose extreme rank equals the limit. A curve is open until it is found to
/// have a rank below the limit, and is then closed and ignored. In each row only the outermost open curve is ranked. As
/// a rule its rank is beyond the limit, so that no other curve of the row needs ranking.
class RivalScan {
 public:
  RivalScan(const CurveSet<float>& set, Alternative alternative, Rank limit)
      : set_(set),
        limit_(limit),
        enough_{alternative == Alternative::kGreater ? 0 : limit / 2,
                alternative == Alternative::kLess ? 0 : limit / 2},
        heads_(set.curves()),
        closed_(set.stride()),
        places_(set.stride()),
        values_(set.stride()) {}

  std::vector<Head> scan() {
    // A first pass looks only at rows this far apart. Curves are smooth, so it closes most of the curves that can be
    // closed.
    constexpr std::size_t kFirstPassStep = 8;
    for (const float sign : {1.F, -1.F}) {
      float bound = -kFar;
      for (std::size_t row = 0; limit_ > 2 && wants(sign) && row < set_.rows(); row += kFirstPassStep)
        bound = close_tail(set_.row(row), sign, bound);
    }
    for (std::size_t row = 0; row < set_.rows(); ++row) settle(set_.row(row));
    return std::move(heads_);
  }

 private:
  static constexpr float kClosed = std::numeric_limits<float>::infinity();
  static constexpr float kFar = std::numeric_limits<float>::max() / 2;

  [[nodiscard]] bool wants(float sign) const { return (sign > 0 ? enough_.above : enough_.below) > 0; }

  std::span<const std::uint32_t> select(std::span<const float> row, float sign, float bound) {
    return {places_.data(), simd::select_tail(row.data(), row.size(), sign, bound, places_.data())};
  }

  /// Closes curves whose rank in this row is certainly below the limit, looking only at the values beyond `bound`.
  /// Returns a bound to use for a row nearby.
  float close_tail(std::span<const float> row, float sign, float bound) {
    const std::size_t depth = (limit_ - 1) / 2;
    const auto tail = select(row, sign, bound);
    float edge = bound;
    bound = -kFar;
    if (tail.size() > depth) {
      for (std::size_t k = 0; k < tail.size(); ++k) values_[k] = sign * row[tail[k]];
      const std::span values(values_.data(), tail.size());
      edge = simd::tail_threshold(values, depth);
      bound = simd::tail_threshold(values, 2 * depth + kWantedSurplusOfRivals);
      if (tail.size() < 2 * depth + kLeastSurplusOfRivals) bound -= edge - bound + set_.ties().margin(bound);
    }
    // The curves beyond the edge are collected without a branch, which would be unpredictable.
    const Ties ties = set_.ties();
    std::size_t beyond = 0;
    for (const std::uint32_t curve : tail) {
      places_[beyond] = curve;
      beyond += sign * row[curve] - ties.margin(row[curve]) <= edge ? 0 : 1;
    }
    for (const std::uint32_t curve : std::span(places_).first(beyond)) {
      heads_[curve].rank = 0;
      closed_[curve] = kClosed;
    }
    return bound;
  }

  /// Ranks the open curves of a row from the outside in, until the remaining curves cannot reach the limit. A rival is
  /// closed only for the rest of the row.
  void settle(std::span<const float> row) {
    const Ties& ties = set_.ties();
    for (bool again = true; std::exchange(again, false);) {
      const auto [least, most] = simd::row_range(row, closed_.data());
      if (least > most) break;
      const auto [below, above] =
          simd::count_outside(row, least - ties.margin(least), most + ties.margin(most), enough_);
      if (above < enough_.above) again = rank_outermost(row, 1, most);
      if (below < enough_.below) again = rank_outermost(row, -1, least) || again;
    }
    for (const std::uint32_t curve : ranked_) closed_[curve] = heads_[curve].rank == limit_ ? 0 : kClosed;
    ranked_.clear();
  }

  /// Ranks the open curves that have `value`, which is the outermost open value on the side of `sign`. Returns whether
  /// the next open curve on that side may reach the limit too.
  bool rank_outermost(std::span<const float> row, float sign, float value) {
    const float margin = set_.ties().margin(value);
    const auto tail = select(row, sign, sign * value - margin);
    const auto beyond = std::count_if(tail.begin(), tail.end(),
                                      [&](std::uint32_t curve) { return sign * row[curve] > sign * value + margin; });
    const Rank rank = beyond + tail.size() + 1;
    if (rank > limit_) return false;
    for (const std::uint32_t curve : tail) {
      if (row[curve] != value || std::exchange(closed_[curve], kClosed) > 0) continue;
      heads_[curve].offer(rank);
      ranked_.push_back(curve);
    }
    return rank < limit_ || std::ssize(tail) > beyond + 1;
  }

  const CurveSet<float>& set_;
  Rank limit_;
  /// A value with this many others beyond it cannot reach the limit. The count is 0 on a side that is not tested.
  simd::Outside enough_;
  std::vector<Head> heads_;
  std::vector<float>
      closed_;  ///< kClosed for each closed curve and 0 for each open curve, as simd::row_range takes it.
  std::vector<std::uint32_t> places_;
  std::vector<std::uint32_t> ranked_;  ///< The curves that have been ranked in the current row.
  std::vector<float> values_;
};

}  // namespace

std::vector<Head> find_heads(const CurveSet<float>& set, Alternative alternative, std::size_t depth) {
  std::vector<Head> heads(set.curves());
  // Tails this deep would cover much of each row, so whole rows are ranked.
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

std::vector<Head> find_rivals(const CurveSet<float>& set, Alternative alternative, Rank limit) {
  // RivalScan pays only if the rows are short and the limit lies in their tails.
  const bool few = set.curves() <= kMostCurvesOneByOne && limit < set.curves();
  return few ? RivalScan(set, alternative, limit).scan() : find_heads(set, alternative, (limit + 1) / 2);
}

}  // namespace marklab
