#pragma once

// PairSearch is the seam between a space and the pair engine. The space finds the pairs of points within r_max and
// gives them edge weights, and the engine takes them one tile at a time. A tile holds the close pairs of some
// neighbouring points. All indices are in the order of the PointTree that was searched.

#include <algorithm>
#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "core/choices.hpp"

namespace marklab {

/// A distance within this share of r_max of a limit counts as inside the limit. The rounding that comes with shifting a
/// pattern then cannot move a pair across the limit.
inline constexpr double kDistanceSlack = 1e-9;

/// A pattern with at most this many tiles keeps them in memory. A higher limit would save repeated searches, at the
/// cost of memory that grows with the number of pairs.
inline constexpr std::size_t kMostTilesKept = 8;

struct ClosePair {
  std::uint32_t first;
  std::uint32_t second;
  double distance;
};
using ClosePairs = std::vector<ClosePair>;

/// The edge weights of a pair. `forward` is the weight as seen from its first point, and `backward` from its second.
struct EdgeWeight {
  double forward = 1;
  double backward = 1;
};

/// A tile's pairs with their edge weights. A correction may list a pair twice, once from each end, and the backward
/// weights are then 0.
struct EdgeWeightedTile {
  std::shared_ptr<const ClosePairs> pairs;
  std::vector<EdgeWeight> edges;  ///< This is empty if all weights are 1.
};

/// An edge weight is the inverse of a share, which falls to 0 for a pair across the whole space. This floor caps the
/// weights at 100, so that one such pair cannot swamp a curve.
inline constexpr double kLeastEdgeShare = 0.01;

inline double capped_weight(double share) { return 1 / std::max(share, kLeastEdgeShare); }

/// The pairs within r_max. A small pattern's tiles are found once and kept. A large pattern's tiles are found on
/// demand, so that memory grows with the points rather than with the pairs.
class PairSearch {
 public:
  using Weigher = std::function<EdgeWeightedTile(std::size_t tile)>;

  virtual ~PairSearch() = default;

  [[nodiscard]] virtual std::size_t tile_count() const = 0;

  /// Returns one tile's pairs. Each unordered pair occurs once, in one tile. Several threads may call this at once.
  [[nodiscard]] virtual std::shared_ptr<const ClosePairs> tile(std::size_t index) const = 0;

  /// Returns a function that gives a tile with this correction's edge weights. The function refers to this search.
  /// `longest` must be the distance of the longest pair.
  [[nodiscard]] virtual Weigher weigher(Correction correction, double longest) const = 0;
};

}  // namespace marklab
