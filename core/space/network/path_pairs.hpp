#pragma once

// PathPairs finds the close pairs on a network, by one search for shortest paths from each point. A tile holds the
// pairs that start from a run of consecutive points. Points on different components form no pair.

#include "core/space/network/points_on_network.hpp"

namespace marklab {

class PathPairs : public PairSearch {
 public:
  /// The graph must outlive the search.
  PathPairs(const Graph& graph, const PointTree& tree, double r_max);

  [[nodiscard]] std::size_t tile_count() const final {
    return (points_.size() + points_per_tile_ - 1) / points_per_tile_;
  }
  [[nodiscard]] std::shared_ptr<const ClosePairs> tile(std::size_t index) const final;
  [[nodiscard]] Weigher weigher(Correction correction, double longest) const final;

 private:
  using Finder = std::function<void(std::uint32_t point, ShortestPaths&, ClosePairs&, std::vector<EdgeWeight>&)>;

  /// Calls `find` for each of the tile's points, in parallel, and joins what the calls append in the order of the
  /// points.
  [[nodiscard]] EdgeWeightedTile gather(std::size_t index, const Finder& find) const;

  PointsOnNetwork points_;
  double reach_;
  std::size_t points_per_tile_;
  std::vector<std::shared_ptr<const ClosePairs>> kept_;  ///< This is empty if the tiles are found on demand.
};

}  // namespace marklab
