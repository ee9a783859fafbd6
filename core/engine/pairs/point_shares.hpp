#pragma once

// Finds the weighted mean of g(a) + g(b) over the pairs without visiting the pairs, where a and b are the values at a
// pair's two points. Such a mean is a sum over the points of g times the point's share of the weight. The shares do not
// depend on the marks, so they are found once. shortcuts.hpp explains what these means are for.

#include <span>
#include <vector>

#include "core/base/memory.hpp"
#include "core/engine/pairs/smoothed_pairs.hpp"

namespace marklab {

/// For each weighting, point and node, the share of the node's weight that comes from the point's pairs.
class PointShares {
 public:
  /// Makes one pass over the pairs. `pairs` must have nodes, and must outlive this object.
  PointShares(const SmoothedPairs& pairs, std::size_t points);

  /// Returns the memory that the shares would take.
  static double bytes(const SmoothedPairs& pairs, std::size_t points);

  /// Adds the mean of g(a) + g(b) to `means`, which has a row of kLanes values for each node. `table` holds g, with a
  /// row of kLanes values for each point.
  void add_means(std::size_t weighting, const float* table, float* means) const;

  /// Adds the same means for a g that is 0 at most points. `lanes` lists, for each lane, the other points and their g.
  /// `means` holds one table for each block of kLanes lanes, one after the other.
  void add_means(std::size_t weighting, std::span<const std::vector<simd::RowWeight>> lanes, float* means) const;

 private:
  /// Returns a table with a row for each point, which holds its shares of the kLanes nodes from `first_node` on.
  /// `first_node` must be a multiple of kLanes.
  [[nodiscard]] const float* table_of(std::size_t weighting, std::size_t first_node) const {
    return tables_[weighting].data() + first_node * points_;
  }

  const SmoothedPairs& pairs_;
  std::size_t points_;
  std::vector<Buffer<float>> tables_;
};

}  // namespace marklab
