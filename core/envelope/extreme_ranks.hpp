#pragma once

#include <cstdint>
#include <vector>

#include "core/envelope/curve_set.hpp"
#include "core/settings.hpp"

namespace marklab {

/// What an ordering of the curves decides.
struct Verdict {
  std::size_t as_extreme = 0;  ///< Curves at least as extreme as the observed one, itself included.
  std::vector<float> kept;     ///< 0 for a curve whose own such count is at most the allowance, otherwise 1.
  double least_kept_rank = 0;  ///< The extreme rank of the most extreme curve that is kept.
};

/// Orders curves by extreme rank length, or without `by_length` by their extreme rank alone. Exact, though it
/// ranks only the tails of each row, and all of a curve only where the tails leave a tie.
Verdict order_by_extreme_rank(const CurveSet<float>& curves, Alternative alternative, std::size_t allowance,
                              bool by_length);

}  // namespace marklab
