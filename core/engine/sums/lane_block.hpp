#pragma once

#include <map>
#include <vector>

#include "core/engine/sums/curve_block.hpp"

namespace marklab {

/// kLanes labellings of any marks: their tables, and each term's running sums.
class LaneBlock final : public CurveBlock {
 public:
  LaneBlock(CurveBatch& batch, std::size_t index);

  static double bytes(const SmoothedPairs& pairs, std::span<const MarkCurve> curves, std::size_t points);

  void add(const BinnedPairs& tile) override;
  void finish() override;

 private:
  struct Sums {
    simd::Term term;
    float* table;
    RunningSums running;
    float shift = 0;  ///< Of the table from the codes.
  };

  /// A table is identified by its codes and by the number that has been added to each of them.
  using TableKey = std::pair<Codes, float>;

  void derive(std::size_t curve, std::size_t weighting, const float* base);

  CurveBatch& batch_;
  std::size_t index_;
  std::map<TableKey, Buffer<float>> tables_;
  std::vector<std::vector<Sums>> sums_;  ///< For each curve: its main term, its further ones, and any local mean.
};

}  // namespace marklab
