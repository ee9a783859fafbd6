#pragma once

// The pair engine sums a statistic for many labellings at once, one in each SIMD lane. It does not know where the
// labellings come from. A null model that keeps the points in place supplies them through this interface.

#include "core/engine/sums/labellings.hpp"
#include "core/statistics/test_function.hpp"

namespace marklab {

class LaneFiller {
 public:
  virtual ~LaneFiller() = default;

  /// Fills `table`, which has a row of simd::kLanes values for each point, with the codes that the block's labellings
  /// give to the points. Labelling 0 must be the observed one. It is called from several threads at once, and must draw
  /// only from the block's streams.
  virtual void fill(LabellingBlock& block, const Codes& codes, float* table) const = 0;

  /// Returns whether the labellings are just the shuffles of Labellings::rearrange. The engine can then draw them
  /// itself, without calling fill(), and skip the zeros of a sparse mark.
  [[nodiscard]] virtual bool only_shuffles() const { return false; }
};

}  // namespace marklab
