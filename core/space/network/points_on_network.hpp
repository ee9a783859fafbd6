#pragma once

// PointsOnNetwork puts each point at its nearest place on a graph, and finds its neighbours along the edges. The caller
// supplies the ShortestPaths to search with, so that several threads can share one PointsOnNetwork.

#include <vector>

#include "core/space/close_pairs.hpp"
#include "core/space/network/shortest_paths.hpp"

namespace marklab {

class PointsOnNetwork {
 public:
  /// The graph must have an edge, and must outlive this object.
  PointsOnNetwork(const Graph& graph, std::span<const Point> points);

  [[nodiscard]] const Graph& graph() const { return graph_; }
  [[nodiscard]] std::size_t size() const { return locations_.size(); }

  /// Appends a pair from `point` to each other point within `reach` whose index is at least `least`.
  void find_neighbours(std::uint32_t point, double reach, std::uint32_t least, ShortestPaths& paths,
                       ClosePairs& pairs) const;

  /// Returns, for each of a point's pairs, the number of places on the network at that distance from the point. Ang's
  /// weight is its inverse (Ang, Baddeley and Nair 2012). `paths` must have just found these pairs, and they must be
  /// sorted by distance.
  [[nodiscard]] std::vector<int> count_places(std::uint32_t point, const ShortestPaths& paths,
                                              std::span<const ClosePair> pairs) const;

  /// Returns the distances from a few evenly chosen points to all others within `reach`, and the number of chosen
  /// points.
  [[nodiscard]] std::pair<std::vector<double>, double> sample_distances(double reach) const;

 private:
  const Graph& graph_;
  std::vector<Graph::Location> locations_;
  // `by_edge_` lists the points edge by edge, and `first_on_edge_` says where each edge's points start in that list.
  std::vector<std::uint32_t> first_on_edge_;
  std::vector<std::uint32_t> by_edge_;
};

}  // namespace marklab
