#pragma once

#include "core/base/memory.hpp"
#include "core/engine/pairs/smoothed_pairs.hpp"
#include "core/envelope/curve_set.hpp"

namespace marklab {

/// A term's means in one weighting, for all labellings. They are held at the nodes where those are fewer than the
/// distances, so that many fit in memory and only the set that is being judged passes through the cache.
class HeldCurves {
 public:
  HeldCurves(const SmoothedPairs& pairs, std::size_t weighting, std::size_t labellings);

  static double bytes(const SmoothedPairs& pairs, std::size_t labellings);

  /// Takes what the plan's first stage gives for a block of lanes.
  void hold(std::size_t block, const float* means);

  /// At the defined distances.
  [[nodiscard]] CurveSet<float> expand(const Ties& ties) const;

 private:
  const SmoothedPairs& pairs_;
  std::size_t weighting_;
  std::size_t labellings_;
  std::size_t rows_;
  bool at_nodes_;
  Buffer<float> blocks_;
};

inline std::size_t lane_blocks(std::size_t labellings) { return (labellings + simd::kLanes - 1) / simd::kLanes; }

}  // namespace marklab
