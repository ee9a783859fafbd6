#pragma once

// These functions find neighbours by a space's own distance, for callers that hold a plain list of points. A Space
// answers in the order of a PointTree. Here the tree is built inside, and every index refers to the caller's list.

#include <span>
#include <vector>

#include "core/geometry/point_tree.hpp"
#include "core/space/close_pairs.hpp"
#include "core/space/space.hpp"

namespace marklab {

/// Returns the distance from each point to its nearest neighbour, which is infinite if no other point can be reached.
inline std::vector<double> nearest_neighbour_distances(const Space& space, std::span<const Point> points) {
  const PointTree tree(points);
  return tree.to_input_order(space.neighbour_distances(tree));
}

/// Calls `visit(ClosePair)` once for each unordered pair of points within `r_max`. The calls are made on this thread,
/// and their order is the same in every run.
template <class Visit>
void for_each_close_pair(const Space& space, std::span<const Point> points, double r_max, const Visit& visit) {
  const PointTree tree(points);
  const auto search = space.close_pairs(tree, r_max);
  for (std::size_t tile = 0; tile < search->tile_count(); ++tile) {
    const auto pairs = search->tile(tile);
    for (const ClosePair& pair : *pairs) {
      visit(
          ClosePair{.first = tree.order()[pair.first], .second = tree.order()[pair.second], .distance = pair.distance});
    }
  }
}

}  // namespace marklab
