#pragma once

// The engine's general block, which works for any marks and any statistic. It takes kLanes labellings through the pairs
// at once, one in each SIMD lane. Terms that read the same codes share one table of rearranged codes.

#include <map>
#include <vector>

#include "core/engine/sums/curve_block.hpp"

namespace marklab {

class LaneBlock final : public CurveBlock {
 public:
  /// Fills the tables for the labellings from index * kLanes on. `batch` must outlive the block.
  LaneBlock(CurveBatch& batch, std::size_t index);

  /// Returns an estimate of the memory that one block of these curves takes.
  static double bytes(const SmoothedPairs& pairs, std::span<const MarkCurve> curves, std::size_t points);

  void add(const BinnedPairs& tile) override;
  void finish() override;

 private:
  struct Sums {
    simd::Term term;
    float* table;
    RunningSums running;
    float shift = 0;  ///< The number that has been added to each code in the table.
  };

  /// A table is identified by its codes and by the number that has been added to each of them.
  using TableKey = std::pair<Codes, float>;

  void derive(std::size_t curve, std::size_t weighting, const float* base);

  CurveBatch& batch_;
  std::size_t index_;
  std::map<TableKey, Buffer<float>> tables_;
  /// For each curve, the sums of its `main` term, of its `more` terms and of any `distance_mean`, in that order. A
  /// derived curve has no sums.
  std::vector<std::vector<Sums>> sums_;
};

}  // namespace marklab
