#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "core/envelope/curve_set.hpp"
#include "core/settings.hpp"

namespace marklab {

/// Ranks are doubled here, so that the average ranks of ties stay whole.
using Rank = std::uint32_t;
inline constexpr Rank kBeyondDepth = std::numeric_limits<Rank>::max();

/// Ranks chosen values within a list, from the top.
class Ranker {
 public:
  explicit Ranker(const Ties& ties) : ties_(ties) {}

  /// `values` must be readable to a whole block of lanes.
  void rank(std::span<const float> values, std::span<const float> queries);

  [[nodiscard]] Rank from_top(std::size_t query) const { return above_[query] + reached_[query] + 1; }
  [[nodiscard]] std::size_t above(std::size_t query) const { return above_[query]; }

 private:
  Ties ties_;
  std::vector<float> low_, high_, sorted_;
  std::vector<std::uint32_t> above_, reached_;
};

Rank oriented(Rank from_top, std::size_t curves, Alternative alternative);

/// Of one of a row's values. If it is above `deepest` it may be kBeyondDepth, which takes less counting.
Rank rank_in_row(std::span<const float> row, float value, const Ties& ties, Alternative alternative, Rank deepest);

/// For each chosen curve its ranks up to `deepest` in rising order, and then kBeyondDepth.
std::vector<std::vector<Rank>> sorted_ranks(const CurveSet<float>& set, Alternative alternative,
                                            std::span<const std::uint32_t> chosen, Rank deepest);

}  // namespace marklab
