#pragma once

#include <queue>
#include <vector>

#include "core/space/network/graph.hpp"

namespace marklab {

/// Dijkstra's search, as far as a reach. One object serves many searches on one thread, each at the cost of what
/// it reaches.
class ShortestPaths {
 public:
  explicit ShortestPaths(const Graph& graph) : graph_(graph), distances_(graph.vertices().size(), kInfinity) {}

  void search(Graph::Location source, double reach);
  void search_from_dead_ends();

  /// Infinite beyond the reach.
  [[nodiscard]] double distance(std::uint32_t vertex) const { return distances_[vertex]; }

  /// By way of the ends of the place's edge. Exact within the reach, and beyond it too long.
  [[nodiscard]] double distance(Graph::Location place) const {
    const Graph::Edge& edge = graph_.edges()[place.edge];
    return std::min(distances_[edge.from] + place.offset, distances_[edge.to] + edge.length - place.offset);
  }

  [[nodiscard]] const std::vector<std::uint32_t>& reached() const { return reached_; }

  /// Visits once each edge that has a reached end.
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
  void offer(std::uint32_t vertex, double distance);
  void spread();

  const Graph& graph_;
  double reach_ = 0;
  std::vector<double> distances_;
  std::vector<std::uint32_t> reached_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> frontier_;
};

}  // namespace marklab
