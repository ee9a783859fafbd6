#pragma once

#include <span>
#include <vector>

#include "core/base/memory.hpp"
#include "core/engine/pairs/distance_bins.hpp"
#include "core/engine/simd/kernels.hpp"
#include "core/space/close_pairs.hpp"

namespace marklab {

/// A pair's weight is its edge weight times the factors of its two points, with one set of factors per weighting.
using PointFactors = std::vector<std::vector<double>>;

/// Sums over the ordered pairs, in double precision.
struct BinTotals {
  /// Weight times basis, by bin and coefficient: a list for each weighting, and a last one without weights.
  std::vector<std::vector<double>> moments;
  std::vector<double> squared_weights;  ///< For each weighting, over the unordered pairs.

  void add(const BinTotals& other);
};

/// One tile's pairs in the order of their bins, as the pair loop takes them.
struct BinnedPairs {
  std::vector<simd::Run> runs;  ///< A run's `row` is its bin until the plan has given out rows.
  Buffer<simd::RowPair> pairs;
  Buffer<float> weights;  ///< By pair, term of the basis and weighting.
  std::size_t most_runs_in_a_bin = 0;
};

/// Fills whichever of `totals` and `binned` is given. A symmetric term needs each pair once, with the sum of its
/// two weights; `ordered` lists it both ways instead.
void bin_pairs(const EdgeWeightedTile& tile, const PointFactors& factors, const DistanceBins& bins, bool ordered,
               BinTotals* totals, BinnedPairs* binned);

}  // namespace marklab
