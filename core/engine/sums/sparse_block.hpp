#pragma once

#include <vector>

#include "core/engine/sums/curve_block.hpp"

namespace marklab {

/// kSparseLanes shuffles of a mark that has one value at most points. Only pairs of the other points are summed.
class SparseBlock final : public CurveBlock {
 public:
  /// The batch's curves from `first` up to `end` are derived from that mark, whose codes are mostly `common`.
  SparseBlock(CurveBatch& batch, std::size_t first, std::size_t end, float common, std::size_t index);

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
  std::vector<std::vector<simd::RowWeight>> lanes_;  ///< For each, the points and their codes less the common one.
  std::vector<simd::SparsePoint> points_;
  std::vector<float> values_;
  RunningSums sums_;
};

}  // namespace marklab
