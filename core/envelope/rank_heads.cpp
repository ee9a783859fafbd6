#include "core/envelope/rank_heads.hpp"

#include <functional>
#include <utility>

namespace marklab {
namespace {

constexpr std::size_t kMostCurvesOneByOne = 4096;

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
  std::vector<std::uint32_t> places_;
  std::vector<float> values_;
  std::size_t leaders_ = 0;
};

/// A curve is open until it has beaten the limit. Only the outermost open curve is ranked in a row, and as a rule that
/// settles the row.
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
    // Curves are smooth, so most that beat the limit anywhere do so in one of these rows.
    constexpr std::size_t kStep = 8;
    for (const float sign : {1.F, -1.F}) {
      float bound = -kFar;
      for (std::size_t row = 0; limit_ > 2 && wants(sign) && row < set_.rows(); row += kStep)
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

  /// Closes curves that plainly beat the limit, among those beyond `bound`. Returns a bound for a row nearby.
  float close_tail(std::span<const float> row, float sign, float bound) {
    const std::size_t depth = (limit_ - 1) / 2;
    const auto tail = select(row, sign, bound);
    float edge = bound;
    bound = -kFar;
    if (tail.size() > depth) {
      for (std::size_t k = 0; k < tail.size(); ++k) values_[k] = sign * row[tail[k]];
      const std::span values(values_.data(), tail.size());
      edge = simd::tail_threshold(values, depth);
      bound = simd::tail_threshold(values, 2 * depth + 16);
      if (tail.size() < 2 * depth + 8) bound -= edge - bound + set_.ties().margin(bound);
    }
    // Without a branch, which would go either way at random.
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

  /// Says whether the next open curve on that side may reach the limit too.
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
  simd::Outside enough_;  ///< Values beyond one that cannot reach the limit; 0 on a side that does not count.
  std::vector<Head> heads_;
  std::vector<float> closed_;
  std::vector<std::uint32_t> places_;
  std::vector<std::uint32_t> ranked_;  ///< In this row.
  std::vector<float> values_;
};

}  // namespace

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

std::vector<Head> find_rivals(const CurveSet<float>& set, Alternative alternative, Rank limit) {
  // A rival may cost a pass over its row, which pays only while rows are short and the limit lies in their tails.
  const bool few = set.curves() <= kMostCurvesOneByOne && limit < set.curves();
  return few ? RivalScan(set, alternative, limit).scan() : find_heads(set, alternative, (limit + 1) / 2);
}

}  // namespace marklab
