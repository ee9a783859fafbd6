#pragma once

// Orders curves by their ranks. A curve's extreme rank is its most extreme rank at any distance. The extreme rank
// length (ERL) breaks ties in that by comparing the curves' sorted ranks lexicographically. The result is exact,
// although only the tails of each row are ranked, and deeper ranks are found only where the tails leave a tie that
// matters.

#include <vector>

#include "core/choices.hpp"
#include "core/envelope/curve_set.hpp"

namespace marklab {

/// What a test needs from an ordering of the curves.
struct OrderingRequest {
  Alternative alternative;
  std::size_t allowance;  ///< The largest number of curves whose share is at most alpha.
  bool always_band;       ///< If this is false, the envelope is needed only when the test rejects.
};

/// The parts of an ordering from which the p-value and the envelope are made.
struct Ordering {
  std::size_t as_extreme = 0;  ///< The number of curves at least as extreme as the observed one, itself included.
  /// Infinity for each curve that the test would reject if it were the observed one, and 0 for each curve that the
  /// envelope keeps. This is the form that simd::row_range takes. It is empty if no envelope is needed.
  std::vector<float> excluded;
  double least_kept_rank = 0;  ///< The extreme rank of the most extreme curve that is kept.
};

/// Orders the curves by extreme rank length or, without `by_length`, by their extreme rank alone. The allowance must be
/// less than the number of curves.
Ordering order_by_extreme_rank(const CurveSet<float>& curves, const OrderingRequest& request, bool by_length);

}  // namespace marklab
