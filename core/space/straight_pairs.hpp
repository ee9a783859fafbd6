#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "core/geometry/point_tree.hpp"
#include "core/space/close_pairs.hpp"

namespace marklab {

/// Pairs by their distance in a straight line.
class StraightPairs : public PairSearch {
 public:
  StraightPairs(const PointTree& tree, double r_max);

  [[nodiscard]] std::size_t tile_count() const final { return starts_.size() - 1; }
  [[nodiscard]] std::shared_ptr<const ClosePairs> tile(std::size_t index) const final;

 protected:
  [[nodiscard]] const std::vector<Point>& points() const { return tree_.points(); }

  /// A weigher from a function that gives a pair's EdgeWeight.
  template <class Edge>
  [[nodiscard]] Weigher weigh_each(Edge edge) const {
    return [this, edge = std::move(edge)](std::size_t index) {
      EdgeWeightedTile weighed{tile(index)};
      weighed.edges.resize(weighed.pairs->size());
      std::transform(weighed.pairs->begin(), weighed.pairs->end(), weighed.edges.begin(), std::cref(edge));
      return weighed;
    };
  }

  [[nodiscard]] Weigher weigh_alike() const {
    return [this](std::size_t index) { return EdgeWeightedTile{tile(index)}; };
  }

 private:
  [[nodiscard]] ClosePairs find(std::size_t index) const;

  const PointTree& tree_;
  double reach_;
  std::vector<PointTree::Node> leaves_;
  std::vector<std::size_t> starts_;
  std::vector<std::size_t> candidates_;
  std::vector<std::shared_ptr<const ClosePairs>> kept_;
};

}  // namespace marklab
