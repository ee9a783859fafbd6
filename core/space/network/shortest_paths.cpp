#include "core/space/network/shortest_paths.hpp"

namespace marklab {

void ShortestPaths::search(Graph::Location source, double reach) {
  start(reach);
  const Graph::Edge& edge = graph_.edges()[source.edge];
  relax(edge.from, source.offset);
  relax(edge.to, edge.length - source.offset);
  settle_frontier();
}

void ShortestPaths::search_from_dead_ends() {
  start(kInfinity);
  for (std::uint32_t vertex = 0; vertex < distances_.size(); ++vertex) {
    if (graph_.links(vertex).size() == 1) relax(vertex, 0);
  }
  settle_frontier();
}

void ShortestPaths::start(double reach) {
  for (const std::uint32_t vertex : reached_) distances_[vertex] = kInfinity;
  reached_.clear();
  reach_ = reach;
}

void ShortestPaths::relax(std::uint32_t vertex, double distance) {
  if (distance > reach_ || distance >= distances_[vertex]) return;
  if (distances_[vertex] == kInfinity) reached_.push_back(vertex);
  distances_[vertex] = distance;
  frontier_.emplace(distance, vertex);
}

void ShortestPaths::settle_frontier() {
  while (!frontier_.empty()) {
    const auto [distance, vertex] = frontier_.top();
    frontier_.pop();
    if (distance > distances_[vertex]) continue;
    for (const Graph::Link& link : graph_.links(vertex)) relax(link.neighbour, distance + link.length);
  }
}

}  // namespace marklab
