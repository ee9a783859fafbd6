#pragma once

// ShortestPaths runs Dijkstra's algorithm on a graph, out to a given reach. One object serves many searches on one
// thread. Each search replaces the last one's results, and costs time only for the vertices that it reaches.

#include <queue>
#include <vector>

#include "core/space/network/graph.hpp"

namespace marklab {

class ShortestPaths {
 public:
  explicit ShortestPaths(const Graph& graph) : graph_(graph), distances_(graph.vertices().size(), kInfinity) {}

  void search(Graph::Location source, double reach);

  /// Finds each vertex's distance to the nearest dead end, which is a vertex with only one edge.
  void search_from_dead_ends();

  /// The distance is infinite if the vertex is beyond the reach.
  [[nodiscard]] double distance(std::uint32_t vertex) const { return distances_[vertex]; }

  /// Returns the length of the shortest path that comes through an end of the place's edge. The length is exact within
  /// the reach, and may be too long beyond it.
  [[nodiscard]] double distance(Graph::Location place) const {
    const Graph::Edge& edge = graph_.edges()[place.edge];
    return std::min(distances_[edge.from] + place.offset, distances_[edge.to] + edge.length - place.offset);
  }

  [[nodiscard]] const std::vector<std::uint32_t>& reached() const { return reached_; }

  /// Calls `visit(edge)` once for each edge of which the search reached at least one end.
  template <class Visit>
  void for_each_edge(const Visit& visit) const {
    for (const std::uint32_t vertex : reached_) {
      for (const Graph::Link& link : graph_.links(vertex)) {
        if (link.neighbour > vertex || distances_[link.neighbour] == kInfinity) visit(link.edge);
      }
    }
  }

 private:
  using Entry = std::pair<double, std::uint32_t>;

  void start(double reach);
  void relax(std::uint32_t vertex, double distance);
  void settle_frontier();

  const Graph& graph_;
  double reach_ = 0;
  std::vector<double> distances_;
  std::vector<std::uint32_t> reached_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> frontier_;
};

}  // namespace marklab
