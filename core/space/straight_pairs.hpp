#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "core/geometry/point_tree.hpp"

namespace marklab {

/// A distance within this share of r_max of a limit counts as inside it, so that a shift changes nothing.
inline constexpr double kDistanceSlack = 1e-9;

/// Each unordered pair appears once; the indices are in tree order.
struct ClosePair {
  std::uint32_t first;
  std::uint32_t second;
  double distance;
};
using ClosePairs = std::vector<ClosePair>;

/// The pairs within r_max, in tiles of neighbouring points. A small pattern's tiles are found once and kept;
/// a large one's are found on demand, so that memory follows the points rather than the pairs.
class PairSearch {
 public:
  PairSearch(const PointTree& tree, double r_max);

  [[nodiscard]] std::size_t tile_count() const { return starts_.size() - 1; }
  [[nodiscard]] bool keeps_tiles() const { return !kept_.empty(); }
  [[nodiscard]] std::shared_ptr<const ClosePairs> tile(std::size_t index) const;

 private:
  [[nodiscard]] ClosePairs find(std::size_t index) const;

  const PointTree& tree_;
  double reach_;
  std::vector<PointTree::Node> leaves_;
  std::vector<std::size_t> starts_;
  std::vector<std::size_t> candidates_;
  std::vector<std::shared_ptr<const ClosePairs>> kept_;
};

}  // namespace marklab
