#pragma once

#include <span>
#include <vector>

#include "core/base/memory.hpp"
#include "core/engine/pairs/smoothed_pairs.hpp"

namespace marklab {

/// For each point and node, the share of the node's weight that is in the point's pairs. The mean of g(a) + g(b) over
/// the pairs is then a sum over the points.
class PointShares {
 public:
  /// The plan must have nodes.
  PointShares(const SmoothedPairs& pairs, std::size_t points);

  static double bytes(const SmoothedPairs& pairs, std::size_t points);

  /// Each adds those means to a table with a row for each node. This takes g as a table, with a row for each point.
  void add_means(std::size_t weighting, const float* table, float* means) const;

  /// This takes, for each lane, the points at which g is not 0. Each kLanes lanes have a table of their own.
  void add_means(std::size_t weighting, std::span<const std::vector<simd::RowWeight>> lanes, float* means) const;

 private:
  /// Has a row for each point, with kLanes nodes from `first_node` on.
  [[nodiscard]] const float* table_of(std::size_t weighting, std::size_t first_node) const {
    return tables_[weighting].data() + first_node * points_;
  }

  const SmoothedPairs& pairs_;
  std::size_t points_;
  std::vector<Buffer<float>> tables_;
};

}  // namespace marklab
