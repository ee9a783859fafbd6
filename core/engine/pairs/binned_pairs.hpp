#pragma once

// Sorts the pairs of a tile into bins of distance, and works out their weights for the pair loop. A pair does not get
// one weight but several: its own weight times each term of its bin's basis, for each weighting.

#include <span>
#include <vector>

#include "core/base/memory.hpp"
#include "core/engine/pairs/distance_bins.hpp"
#include "core/engine/simd/kernels.hpp"
#include "core/space/close_pairs.hpp"

namespace marklab {

/// A factor for each weighting and point. A pair's weight is its edge weight times the factors of its two points.
using PointFactors = std::vector<std::vector<double>>;

/// The sums of the pairs' weights, which do not depend on the marks.
struct BinTotals {
  /// The sums of weight times basis term over the ordered pairs, indexed by bin * order + term. There is a list for
  /// each weighting, and a last list in which every weight is 1.
  std::vector<std::vector<double>> moments;
  /// For each weighting, the sum of the squared weights of the unordered pairs.
  std::vector<double> squared_weights;

  /// Adds totals that were made with the same bins. Empty totals become a copy of `other`.
  void add(const BinTotals& other);
};

/// The pairs of one tile, sorted by bin, in the form that simd::sum_pairs takes.
struct BinnedPairs {
  /// A run's `row` is at first the number of its bin. SmoothedPairs then replaces that by a row of the sums.
  std::vector<simd::Run> runs;
  Buffer<simd::RowPair> pairs;
  Buffer<float> weights;               ///< Indexed by pair, then by term of the basis, then by weighting.
  std::size_t most_runs_in_a_bin = 0;  ///< An upper bound, which tells RunningSums how fast rounding errors can grow.
};

/// Bins the pairs of a tile, and fills `totals` and `binned`. Either may be null, and must otherwise be empty.
/// `factors` must have one or two weightings.
///
/// A symmetric term needs each pair only once, with the sum of its forward and backward weights. With `ordered`, each
/// pair is listed in both directions instead.
void bin_pairs(const EdgeWeightedTile& tile, const PointFactors& factors, const DistanceBins& bins, bool ordered,
               BinTotals* totals, BinnedPairs* binned);

}  // namespace marklab
