#pragma once

#include <algorithm>
#include <vector>

#include "core/envelope/pointwise_ranks.hpp"

namespace marklab {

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

/// The heads of all curves whose extreme rank is at most `depth`.
std::vector<Head> find_heads(const CurveSet<float>& set, Alternative alternative, std::size_t depth);

/// The heads of the curves whose extreme rank is `limit`; those that beat it get some lower rank.
std::vector<Head> find_rivals(const CurveSet<float>& set, Alternative alternative, Rank limit);

}  // namespace marklab
