#pragma once

// StraightPairs finds close pairs by their distance in a straight line, for windows and boxes. A tile is a run of the
// tree's leaves, and holds their pairs with points later in the tree. A derived class adds the space's edge
// corrections.

#include <cstdint>
#include <memory>
#include <vector>

#include "core/geometry/point_tree.hpp"
#include "core/space/close_pairs.hpp"

namespace marklab {

class StraightPairs : public PairSearch {
 public:
  /// The tree must outlive the search.
  StraightPairs(const PointTree& tree, double r_max);

  [[nodiscard]] std::size_t tile_count() const final { return starts_.size() - 1; }
  [[nodiscard]] std::shared_ptr<const ClosePairs> tile(std::size_t index) const final;

 protected:
  [[nodiscard]] const std::vector<Point>& points() const { return tree_.points(); }

  /// Makes a weigher from a function that returns the EdgeWeight of a ClosePair.
  template <class Edge>
  [[nodiscard]] Weigher weigh_each(Edge edge) const {
    return [this, edge = std::move(edge)](std::size_t index) {
      EdgeWeightedTile weighted{tile(index)};
      weighted.edges.resize(weighted.pairs->size());
      std::transform(weighted.pairs->begin(), weighted.pairs->end(), weighted.edges.begin(), std::cref(edge));
      return weighted;
    };
  }

  /// Makes a weigher that gives every pair the weight 1.
  [[nodiscard]] Weigher weigh_alike() const {
    return [this](std::size_t index) { return EdgeWeightedTile{tile(index)}; };
  }

 private:
  [[nodiscard]] ClosePairs find(std::size_t index) const;

  const PointTree& tree_;
  double reach_;
  std::vector<PointTree::Node> leaves_;
  /// The first leaf of each tile, followed by the number of leaves.
  std::vector<std::size_t> starts_;
  /// An upper bound on the number of pairs in each tile.
  std::vector<std::size_t> candidates_;
  std::vector<std::shared_ptr<const ClosePairs>> kept_;  ///< This is empty if the tiles are found on demand.
};

}  // namespace marklab
