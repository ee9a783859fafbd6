#include "core/envelope/pointwise_ranks.hpp"

#include <algorithm>

namespace marklab {
namespace {

// Counting costs a pass over the values for each query, and sorting costs the same for any number of queries. Beyond
// this many queries the values are sorted. Both ways give the same ranks.
constexpr std::size_t kMostQueriesByCounting = 320;

}  // namespace

void Ranker::rank(std::span<const float> values, std::span<const float> queries) {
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

Rank oriented(Rank from_top, std::size_t curves, Alternative alternative) {
  const Rank from_bottom = 2 * curves + 2 - from_top;
  if (alternative == Alternative::kTwoSided) return std::min(from_top, from_bottom);
  return alternative == Alternative::kGreater ? from_top : from_bottom;
}

Rank rank_in_row(std::span<const float> row, float value, const Ties& ties, Alternative alternative, Rank deepest) {
  const simd::Outside enough{alternative == Alternative::kGreater ? 0 : deepest / 2,
                             alternative == Alternative::kLess ? 0 : deepest / 2};
  const auto [below, above] = simd::count_outside(row, value - ties.margin(value), value + ties.margin(value), enough);
  if (below >= enough.below && above >= enough.above) return kBeyondDepth;
  return oriented(above + row.size() - below + 1, row.size(), alternative);
}

std::vector<std::vector<Rank>> sorted_ranks(const CurveSet<float>& set, Alternative alternative,
                                            std::span<const std::uint32_t> chosen, Rank deepest) {
  const bool together = chosen.size() > kMostQueriesByCounting || deepest >= set.curves();
  std::vector<std::vector<Rank>> ranks(chosen.size());
  Ranker ranker(set.ties());
  std::vector<float> queries(chosen.size());
  for (std::size_t row = 0; row < set.rows(); ++row) {
    for (std::size_t k = 0; k < chosen.size(); ++k) queries[k] = set.row(row)[chosen[k]];
    if (together) ranker.rank(set.row(row), queries);
    for (std::size_t k = 0; k < chosen.size(); ++k) {
      const Rank rank = together ? oriented(ranker.from_top(k), set.curves(), alternative)
                                 : rank_in_row(set.row(row), queries[k], set.ties(), alternative, deepest);
      if (rank <= deepest) ranks[k].push_back(rank);
    }
  }
  for (auto& curve : ranks) {
    std::sort(curve.begin(), curve.end());
    curve.push_back(kBeyondDepth);
  }
  return ranks;
}

}  // namespace marklab
