#include "simulate/fitted/conditioning.hpp"

#include <numeric>

#include "core/base/parallel.hpp"
#include "core/base/random.hpp"
#include "core/geometry/point_tree.hpp"

namespace marklab {
namespace {

/// One search is too cheap to be a parallel task of its own.
constexpr std::size_t kNeighbourSearchesPerTask = 512;

}  // namespace

Conditioning::Conditioning(std::span<const Point> points)
    : order_(points.size()), neighbours_(points.size() * kNeighbours) {
  std::iota(order_.begin(), order_.end(), 0);
  RandomStream(0).shuffle(order_);
  for (const std::uint32_t index : order_) places_.push_back(points[index]);
  // A search must skip the later points in its tree. The trees double in size, so that at least half of a tree's points
  // are earlier than any step that searches it.
  for (std::size_t first = 1; first < size(); first *= 2) {
    const PointTree tree({places_.data(), std::min(2 * first, size())});
    parallel_batches(tree.size() - first, kNeighbourSearchesPerTask, [&](std::size_t offset) {
      const std::size_t step = first + offset;
      std::vector<std::pair<double, std::uint32_t>> nearest(kNeighbours, {kInfinity, 0});
      tree.search_by_input_index(places_[step], [&](std::uint32_t other_step, Point place) {
        const std::pair offered{squared_length(place - places_[step]), other_step};
        if (other_step < step && offered < nearest.back()) {
          nearest.pop_back();
          nearest.insert(std::upper_bound(nearest.begin(), nearest.end(), offered), offered);
        }
        return nearest.back().first;
      });
      for (std::size_t k = 0; k < kNeighbours; ++k) neighbours_[step * kNeighbours + k] = nearest[k].second;
    });
  }
}

}  // namespace marklab
