#pragma once

// A p-value from a mark's own shuffles could be no smaller than one over their number. But marks that are alike in
// sparsity have almost the same null distribution, so they can share their shuffles. A few shuffles of each mark then
// give p-values as small as a false discovery rate needs.
//
// Such a p-value is valid on average over the marks, and is not exact for any one of them.

#include <span>
#include <vector>

#include "inference/pooled/block_sums.hpp"

namespace marklab {

/// A mark's sums of products, in a form that can be compared with those of other marks.
struct ComparableSums {
  /// The mark varies about as much as one that is 1 at this many points and 0 at very many others.
  double effective_points = 0;
  double variance_in_runs = 0;  ///< This is that of `MarkSums`.
  /// There is a value for each grid: first as observed, and then for each shuffle in turn.
  std::vector<float> values;
};

/// Subtracts the mean of the mark's own shuffles from each sum, and takes out the mark's scale. There must be at least
/// two shuffles.
ComparableSums make_comparable(const MarkSums& sums, std::size_t grids);

struct PooledTest {
  double score;      ///< The largest standardised sum. Chance alone gives more than 2.2 one time in twenty.
  std::size_t grid;  ///< This grid has that sum.
  double p_value;
};

/// Tests each mark against the shuffles of all. Every mark must have the same number of shuffles.
std::vector<PooledTest> test_against_pools(std::span<const ComparableSums> marks, std::size_t grids);

}  // namespace marklab
