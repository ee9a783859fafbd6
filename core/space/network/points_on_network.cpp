#include "core/space/network/points_on_network.hpp"

#include <numeric>

#include "core/base/parallel.hpp"

namespace marklab {
namespace {

/// Locating one point is too cheap to be a parallel task of its own.
constexpr std::size_t kLocationsPerTask = 1024;

/// A sample of distances searches from this many points. It only sizes the tiles and the default r_max, so a rough
/// estimate will do.
constexpr std::size_t kSampledSources = 48;

}  // namespace

PointsOnNetwork::PointsOnNetwork(const Graph& graph, std::span<const Point> points)
    : graph_(graph), locations_(points.size()), first_on_edge_(graph.edges().size() + 1), by_edge_(points.size()) {
  parallel_batches(size(), kLocationsPerTask, [&](std::size_t k) { locations_[k] = graph.nearest(points[k]); });
  for (const Graph::Location& location : locations_) ++first_on_edge_[location.edge];
  std::partial_sum(first_on_edge_.begin(), first_on_edge_.end(), first_on_edge_.begin());
  for (std::uint32_t k = size(); k-- > 0;) by_edge_[--first_on_edge_[locations_[k].edge]] = k;
}

void PointsOnNetwork::find_neighbours(std::uint32_t point, double reach, std::uint32_t least, ShortestPaths& paths,
                                      ClosePairs& pairs) const {
  const Graph::Location source = locations_[point];
  paths.search(source, reach);
  // An edge is straight, so the shortest path between two points on the same edge runs along that edge.
  const auto add_points_of = [&](std::uint32_t edge) {
    for (std::uint32_t k = first_on_edge_[edge]; k < first_on_edge_[edge + 1]; ++k) {
      const std::uint32_t other = by_edge_[k];
      if (other < least || other == point) continue;
      const double distance =
          edge == source.edge ? std::abs(locations_[other].offset - source.offset) : paths.distance(locations_[other]);
      if (distance <= reach) pairs.push_back({point, other, distance});
    }
  };
  add_points_of(source.edge);
  paths.for_each_edge([&](std::uint32_t edge) {
    if (edge != source.edge) add_points_of(edge);
  });
}

// From each end of an edge, the distance from the point rises until the two routes meet. The network therefore falls
// into open stretches, each of which passes every distance in a range once, and the single places between them.
// `counts` first holds the differences between the counts of consecutive pairs, and is summed at the end.
std::vector<int> PointsOnNetwork::count_places(std::uint32_t point, const ShortestPaths& paths,
                                               std::span<const ClosePair> pairs) const {
  const double slack = graph_.tolerance();
  std::vector<int> counts(pairs.size() + 1);
  const auto count_between = [&](double low, double high) {
    if (!(low < high)) return;
    const auto up_to = [&](double limit) {
      return std::partition_point(pairs.begin(), pairs.end(),
                                  [&](const ClosePair& pair) { return pair.distance <= limit; }) -
             pairs.begin();
    };
    ++counts[up_to(low)];
    --counts[up_to(high)];
  };
  const auto add_place = [&](double distance) { count_between(distance - slack, distance + slack); };
  const auto add_stretch = [&](double from, double to) { count_between(from + slack, to - slack); };
  const Graph::Location source = locations_[point];
  add_stretch(0, source.offset);
  add_stretch(0, graph_.edges()[source.edge].length - source.offset);
  for (const std::uint32_t vertex : paths.reached()) add_place(paths.distance(vertex));
  paths.for_each_edge([&](std::uint32_t index) {
    if (index == source.edge) return;
    const Graph::Edge& edge = graph_.edges()[index];
    const double near = std::min(paths.distance(edge.from), paths.distance(edge.to));
    const double far = std::min(near + edge.length, std::max(paths.distance(edge.from), paths.distance(edge.to)));
    const double meeting = (near + far + edge.length) / 2;
    add_stretch(near, meeting);
    add_stretch(far, meeting);
    if (meeting > far + 2 * slack) add_place(meeting);
  });
  std::partial_sum(counts.begin(), counts.end(), counts.begin());
  counts.pop_back();
  for (int& count : counts) count = std::max(count, 1);
  return counts;
}

std::pair<std::vector<double>, double> PointsOnNetwork::sample_distances(double reach) const {
  const std::size_t chosen = std::min<std::size_t>(size(), kSampledSources);
  ShortestPaths paths(graph_);
  std::vector<double> distances;
  for (std::size_t k = 0; k < chosen; ++k) {
    ClosePairs pairs;
    find_neighbours((2 * k + 1) * size() / (2 * chosen), reach, 0, paths, pairs);
    for (const ClosePair& pair : pairs) distances.push_back(pair.distance);
  }
  return {distances, chosen};
}

}  // namespace marklab
