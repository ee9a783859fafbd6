#pragma once

#include <vector>

#include "core/space/close_pairs.hpp"
#include "core/space/network/shortest_paths.hpp"

namespace marklab {

/// Points, each at its nearest place on a graph.
class PointsOnNetwork {
 public:
  PointsOnNetwork(const Graph& graph, std::span<const Point> points);

  [[nodiscard]] const Graph& graph() const { return graph_; }
  [[nodiscard]] std::size_t size() const { return locations_.size(); }

  /// Appends the pairs from a point to the others within reach whose numbers are at least `least`.
  void find_neighbours(std::uint32_t point, double reach, std::uint32_t least, ShortestPaths& paths,
                       ClosePairs& pairs) const;

  /// For each of a point's pairs, the count of places on the network at that distance from it (Ang, Baddeley and Nair
  /// 2012). `paths` must have just found those pairs, which must be in order of distance.
  [[nodiscard]] std::vector<int> count_places(std::uint32_t point, const ShortestPaths& paths,
                                              std::span<const ClosePair> pairs) const;

  /// The distances from each of a few evenly chosen points to all others within reach, and the count of the chosen.
  [[nodiscard]] std::pair<std::vector<double>, double> sample_distances(double reach) const;

 private:
  const Graph& graph_;
  std::vector<Graph::Location> locations_;
  std::vector<std::uint32_t> first_on_edge_;
  std::vector<std::uint32_t> by_edge_;
};

}  // namespace marklab
