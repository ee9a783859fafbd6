#pragma once

// Finds the head of each curve: its extreme rank, and the number of distances at which it has that rank. Heads settle
// most comparisons by extreme rank length, and they can be found from the tails of the rows alone.

#include <algorithm>
#include <vector>

#include "core/envelope/pointwise_ranks.hpp"

namespace marklab {

/// The start of a curve's sorted ranks: the least doubled rank, and how often it occurs.
struct Head {
  Rank rank = kBeyondDepth;
  std::uint32_t count = 0;

  /// Takes account of the curve's rank in one more row.
  void offer(Rank offered) {
    count = offered < rank ? 1 : count + (offered == rank ? 1 : 0);
    rank = std::min(rank, offered);
  }

  /// Returns a number that is smaller for a more extreme head. The rank is in its upper 32 bits. With `by_length`, a
  /// higher count is more extreme among equal ranks.
  [[nodiscard]] std::uint64_t key(bool by_length) const {
    return std::uint64_t{rank} << 32U | (by_length && rank != kBeyondDepth ? ~count : 0);
  }
};

/// Returns a head for each curve. The head is exact if the curve is among the `depth` most extreme in some row, that
/// is, if its doubled extreme rank is at most 2 * depth. Any other curve may get kBeyondDepth.
std::vector<Head> find_heads(const CurveSet<float>& set, Alternative alternative, std::size_t depth);

/// Returns heads that show how each curve compares with the doubled rank `limit`. The head is exact if the curve's
/// extreme rank equals `limit`. A more extreme curve gets some lower rank, and a less extreme curve some higher rank.
std::vector<Head> find_rivals(const CurveSet<float>& set, Alternative alternative, Rank limit);

}  // namespace marklab
