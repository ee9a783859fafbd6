#include "core/space/network/path_pairs.hpp"

#include "core/base/parallel.hpp"

namespace marklab {
namespace {

/// Tiles are sized for about this many pairs. Larger tiles fit the cache less well, and smaller ones add overhead.
constexpr double kPairsPerTile = 300'000;

/// The tiles are kept in memory up to this many pairs. That is far more than in the plane, because finding them again
/// costs far more.
constexpr double kMostPairsKept = 1e7;

}  // namespace

PathPairs::PathPairs(const Graph& graph, const PointTree& tree, double r_max)
    : points_(graph, tree.points()),
      reach_(r_max * (1 + kDistanceSlack)),
      points_per_tile_(std::max<std::size_t>(1, tree.size())) {
  const auto count = static_cast<double>(tree.size());
  double pairs = square(count) / 2;
  if (pairs > kPairsPerTile) {
    const auto [distances, sources] = points_.sample_distances(reach_);
    pairs = count * static_cast<double>(distances.size()) / sources / 2;
    points_per_tile_ = static_cast<std::size_t>(std::ceil(count / std::max(1.0, std::ceil(pairs / kPairsPerTile))));
  }
  if (pairs > kMostPairsKept) return;
  std::vector<std::shared_ptr<const ClosePairs>> found(tile_count());
  parallel_for(found.size(), [&](std::size_t k) { found[k] = tile(k); });
  kept_ = std::move(found);
}

EdgeWeightedTile PathPairs::gather(std::size_t index, const Finder& find) const {
  /// The points of one task share a ShortestPaths, whose construction takes time in proportion to the whole graph.
  constexpr std::size_t kPointsPerTask = 128;
  const std::size_t first = index * points_per_tile_;
  const std::size_t end = std::min(first + points_per_tile_, points_.size());
  std::vector<std::pair<ClosePairs, std::vector<EdgeWeight>>> batches((end - first + kPointsPerTask - 1) /
                                                                      kPointsPerTask);
  parallel_for(batches.size(), [&](std::size_t k) {
    ShortestPaths paths(points_.graph());
    for (std::size_t point = first + k * kPointsPerTask; point < std::min(end, first + (k + 1) * kPointsPerTask);
         ++point)
      find(point, paths, batches[k].first, batches[k].second);
  });
  ClosePairs pairs;
  std::vector<EdgeWeight> edges;
  for (const auto& batch : batches) {
    pairs.insert(pairs.end(), batch.first.begin(), batch.first.end());
    edges.insert(edges.end(), batch.second.begin(), batch.second.end());
  }
  pairs.shrink_to_fit();
  return {std::make_shared<ClosePairs>(std::move(pairs)), std::move(edges)};
}

std::shared_ptr<const ClosePairs> PathPairs::tile(std::size_t index) const {
  if (!kept_.empty()) return kept_[index];
  return gather(index, [&](std::uint32_t point, ShortestPaths& paths, ClosePairs& pairs,
                           auto&) { points_.find_neighbours(point, reach_, point, paths, pairs); })
      .pairs;
}

// Ang's weight from a point needs that point's own search, so each pair is listed from both of its ends.
PairSearch::Weigher PathPairs::weigher(Correction correction, double longest) const {
  if (correction != Correction::kAng) return [this](std::size_t index) { return EdgeWeightedTile{tile(index)}; };
  return [this, longest](std::size_t index) {
    return gather(index, [&](std::uint32_t point, ShortestPaths& paths, ClosePairs& pairs,
                             std::vector<EdgeWeight>& edges) {
      points_.find_neighbours(point, reach_, 0, paths, pairs);
      const auto own = std::span(pairs).subspan(edges.size());
      std::sort(own.begin(), own.end(), [](const ClosePair& a, const ClosePair& b) { return a.distance < b.distance; });
      for (const int places : points_.count_places(point, paths, own))
        edges.push_back({.forward = 1.0 / places, .backward = 0});
      // `longest` was measured from one end of each pair, and the path from the other end may round to a little more.
      for (ClosePair& pair : own) pair.distance = std::min(pair.distance, longest);
    });
  };
}

}  // namespace marklab
