#pragma once

// The engine's block for a sparse mark, which has one common code at most points. Once that code is subtracted, a
// pair's product is 0 unless both of its points have another code. The block finds those few pairs with bit masks, for
// kSparseLanes shuffles at a time, and derives each of the mark's curves from the sum of their products.

#include <vector>

#include "core/engine/sums/curve_block.hpp"

namespace marklab {

class SparseBlock final : public CurveBlock {
 public:
  /// Draws the labellings from index * kSparseLanes on. The batch's curves from `first` up to, but not including, `end`
  /// must belong to one mark whose common code is `common`, and must have derivations. `batch` must outlive the block.
  SparseBlock(CurveBatch& batch, std::size_t first, std::size_t end, float common, std::size_t index);

  /// Returns an estimate of the memory that one block takes.
  static double bytes(const SmoothedPairs& pairs, std::size_t points);

  void add(const BinnedPairs& tile) override;
  void finish() override;

 private:
  void rearrange(const std::vector<float>& codes, float common);
  void index_by_point();
  void derive(std::size_t curve, std::size_t weighting, std::vector<float> means);

  CurveBatch& batch_;
  std::size_t first_;
  std::size_t end_;
  std::size_t first_lane_;
  /// For each lane, the points that do not have the common code, each with its code less the common code.
  std::vector<std::vector<simd::RowWeight>> lanes_;
  /// The same values arranged by point, as simd::sum_sparse_pairs takes them.
  std::vector<simd::SparsePoint> points_;
  std::vector<float> values_;
  RunningSums sums_;
};

}  // namespace marklab
