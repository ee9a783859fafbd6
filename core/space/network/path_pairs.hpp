#pragma once

#include "core/space/network/points_on_network.hpp"

namespace marklab {

/// Pairs by their shortest path.
class PathPairs : public PairSearch {
 public:
  PathPairs(const Graph& graph, const PointTree& tree, double r_max);

  [[nodiscard]] std::size_t tile_count() const final { return (points_.size() + tile_points_ - 1) / tile_points_; }
  [[nodiscard]] std::shared_ptr<const ClosePairs> tile(std::size_t index) const final;
  [[nodiscard]] Weigher weigher(Correction correction, double longest) const final;

 private:
  using Finder = std::function<void(std::uint32_t point, ShortestPaths&, ClosePairs&, std::vector<EdgeWeight>&)>;

  /// Joins what `find` appends for each of the tile's points.
  [[nodiscard]] EdgeWeightedTile gather(std::size_t index, const Finder& find) const;

  PointsOnNetwork points_;
  double reach_;
  std::size_t tile_points_;
  std::vector<std::shared_ptr<const ClosePairs>> kept_;
};

}  // namespace marklab
