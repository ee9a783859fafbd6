#pragma once

// Ranks the values of curves within one row, that is, at one distance. Tied values share their average rank. Ranks are
// doubled so that such averages stay whole numbers: the most extreme value has rank 2, and the next has rank 4.

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "core/choices.hpp"
#include "core/envelope/curve_set.hpp"

namespace marklab {

/// A doubled rank.
using Rank = std::uint32_t;

/// Stands for a rank that is deeper than the search went, and so is not known.
inline constexpr Rank kBeyondDepth = std::numeric_limits<Rank>::max();

/// Ranks chosen values within a list, from the top. It keeps its working memory from one list to the next.
class Ranker {
 public:
  explicit Ranker(const Ties& ties) : ties_(ties) {}

  /// Ranks each query among `values`, of which it must be one. `values` must be readable up to the next multiple of
  /// kLanes.
  void rank(std::span<const float> values, std::span<const float> queries);

  /// Returns the doubled rank of the query with this index in the last call of rank().
  [[nodiscard]] Rank from_top(std::size_t query) const { return above_[query] + reached_[query] + 1; }
  /// Returns how many values are above the query with this index, without those that tie with it.
  [[nodiscard]] std::size_t above(std::size_t query) const { return above_[query]; }

 private:
  Ties ties_;
  std::vector<float> low_, high_, sorted_;
  std::vector<std::uint32_t> above_, reached_;
};

/// Converts a rank from the top into a rank from the end that the alternative tests. For a two-sided test that is the
/// nearer end.
Rank oriented(Rank from_top, std::size_t curves, Alternative alternative);

/// Returns the oriented rank of `value`, which must be in the row. If the rank is deeper than `deepest`, the counting
/// may stop early and return kBeyondDepth.
Rank rank_in_row(std::span<const float> row, float value, const Ties& ties, Alternative alternative, Rank deepest);

/// Returns, for each chosen curve, its oriented ranks up to `deepest` in rising order, followed by kBeyondDepth. The
/// lists compare lexicographically as the extreme rank length does.
std::vector<std::vector<Rank>> sorted_ranks(const CurveSet<float>& set, Alternative alternative,
                                            std::span<const std::uint32_t> chosen, Rank deepest);

}  // namespace marklab
