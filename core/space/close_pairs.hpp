#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "core/settings.hpp"

namespace marklab {

/// A distance within this share of r_max of a limit counts as inside it, so that a shift changes nothing.
inline constexpr double kDistanceSlack = 1e-9;

inline constexpr std::size_t kMostTilesKept = 8;

struct ClosePair {
  std::uint32_t first;
  std::uint32_t second;
  double distance;
};
using ClosePairs = std::vector<ClosePair>;

/// The edge weights of a pair, from its first point and from its second.
struct EdgeWeight {
  double forward = 1;
  double backward = 1;
};

/// A pair may be listed once from each end, and then has no backward weight.
struct EdgeWeightedTile {
  std::shared_ptr<const ClosePairs> pairs;
  std::vector<EdgeWeight> edges;  ///< Empty if all are 1.
};

/// For the inverse of a share, which a pair across the whole space would take to infinity.
inline double capped_weight(double share) { return 1 / std::max(share, 0.01); }

/// The pairs within r_max, in tiles of neighbouring points. A small pattern's tiles are found once and kept;
/// a large one's are found on demand, so that memory follows the points rather than the pairs.
class PairSearch {
 public:
  using Weigher = std::function<EdgeWeightedTile(std::size_t tile)>;

  virtual ~PairSearch() = default;

  [[nodiscard]] virtual std::size_t tile_count() const = 0;

  /// Each unordered pair is in one tile, once.
  [[nodiscard]] virtual std::shared_ptr<const ClosePairs> tile(std::size_t index) const = 0;

  /// `longest` is the distance of the longest pair.
  [[nodiscard]] virtual Weigher weigher(Correction correction, double longest) const = 0;
};

}  // namespace marklab
