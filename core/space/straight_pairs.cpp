#include "core/space/straight_pairs.hpp"

#include "core/base/parallel.hpp"

namespace marklab {
namespace {

/// A tile is closed once it has this many candidate pairs, so that it fits the last-level cache after binning.
constexpr std::size_t kCandidatesPerTile = 400'000;

}  // namespace

StraightPairs::StraightPairs(const PointTree& tree, double r_max)
    : tree_(tree), reach_(r_max * (1 + kDistanceSlack)), leaves_(tree.cover([](const auto&) { return false; })) {
  for (std::size_t k = 0; k < leaves_.size(); ++k) {
    if (candidates_.empty() || candidates_.back() >= kCandidatesPerTile) {
      starts_.push_back(k);
      candidates_.push_back(0);
    }
    tree.leaves_near(leaves_[k].box, reach_, [&](const PointTree::Node& other) {
      if (other.begin >= leaves_[k].begin) candidates_.back() += std::size_t{leaves_[k].size()} * other.size();
    });
  }
  starts_.push_back(leaves_.size());
  if (tile_count() > kMostTilesKept) return;
  kept_.resize(tile_count());
  parallel_for(tile_count(), [&](std::size_t k) { kept_[k] = std::make_shared<ClosePairs>(find(k)); });
}

std::shared_ptr<const ClosePairs> StraightPairs::tile(std::size_t index) const {
  return !kept_.empty() ? kept_[index] : std::make_shared<ClosePairs>(find(index));
}

ClosePairs StraightPairs::find(std::size_t index) const {
  const Point* points = tree_.points().data();
  const double squared_reach = square(reach_);
  ClosePairs pairs;
  pairs.reserve(candidates_[index]);
  ClosePairs found;
  const bool has_depth = tree_.box().depth() > 0;
  for (std::size_t k = starts_[index]; k < starts_[index + 1]; ++k) {
    const PointTree::Node leaf = leaves_[k];
    tree_.leaves_near(leaf.box, reach_, [&](const PointTree::Node other) {
      if (other.begin < leaf.begin) return;
      found.resize(std::max<std::size_t>(found.size(), std::size_t{leaf.size()} * other.size()));
      // Every candidate is written, and the pointer moves on only if the pair is close. A branch here would be
      // unpredictable. The distances stay squared until the end.
      ClosePair* next = found.data();
      for (std::uint32_t i = leaf.begin; i < leaf.end; ++i) {
        const Point from = points[i];
        for (std::uint32_t j = std::max(other.begin, i + 1); j < other.end; ++j) {
          const double squared = square(points[j].x - from.x) + square(points[j].y - from.y) +
                                 (has_depth ? square(points[j].z - from.z) : 0);
          *next = {i, j, squared};
          next += squared <= squared_reach ? 1 : 0;
        }
      }
      pairs.insert(pairs.end(), found.data(), next);
    });
  }
  for (ClosePair& pair : pairs) pair.distance = std::sqrt(pair.distance);
  return pairs;
}

}  // namespace marklab
