#pragma once

// Stores the curves of all labellings between summing and testing. Where the nodes are fewer than the distances, the
// curves are stored at the nodes and expanded on demand. Many sets of curves then fit in memory, and only the set that
// is being tested passes through the cache at full size.

#include "core/base/memory.hpp"
#include "core/engine/pairs/smoothed_pairs.hpp"
#include "core/envelope/curve_set.hpp"

namespace marklab {

/// The means of one term in one weighting, for all labellings.
class HeldCurves {
 public:
  /// `pairs` must outlive this object.
  HeldCurves(const SmoothedPairs& pairs, std::size_t weighting, std::size_t labellings);

  /// Returns an upper bound on the memory that one such object takes.
  static double bytes(const SmoothedPairs& pairs, std::size_t labellings);

  /// Stores what SmoothedPairs::take_means gave for a block of lanes. Threads may store different blocks at once.
  void hold(std::size_t block, const float* means);

  /// Returns the curves at the defined distances. Every block must have been stored.
  [[nodiscard]] CurveSet<float> expand(const Ties& ties) const;

 private:
  const SmoothedPairs& pairs_;
  std::size_t weighting_;
  std::size_t labellings_;
  std::size_t rows_;
  bool at_nodes_;
  Buffer<float> blocks_;
};

/// Returns how many blocks of kLanes lanes the labellings need.
inline std::size_t lane_blocks(std::size_t labellings) { return (labellings + simd::kLanes - 1) / simd::kLanes; }

}  // namespace marklab
