#pragma once

#include <vector>

#include "core/envelope/curve_set.hpp"
#include "core/settings.hpp"

namespace marklab {

/// What is asked of an ordering of the curves.
struct OrderingRequest {
  Alternative alternative;
  std::size_t allowance;  ///< The largest count of curves whose share is at most alpha.
  bool always_band;       ///< Otherwise the band is needed only if the test rejects.
};

/// What an ordering of the curves decides.
struct Ordering {
  std::size_t as_extreme = 0;  ///< Curves at least as extreme as the observed one, itself included.
  /// Infinite for a curve whose own such count is at most the allowance, otherwise 0. Empty if no band is needed.
  std::vector<float> excluded;
  double least_kept_rank = 0;  ///< The extreme rank of the most extreme curve that is kept.
};

/// Orders curves by extreme rank length, or without `by_length` by their extreme rank alone. Exact, though it
/// ranks only the tails of each row, and goes deeper only where those leave a tie.
Ordering order_by_extreme_rank(const CurveSet<float>& curves, const OrderingRequest& request, bool by_length);

}  // namespace marklab
