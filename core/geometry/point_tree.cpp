#include "core/geometry/point_tree.hpp"

#include <tuple>

#include "core/base/parallel.hpp"

namespace marklab {
namespace {

/// A leaf has at most this many points. Smaller leaves mean more nodes to walk, and larger ones more distant points to
/// check. The size decides the tree's order, so changing it changes results that follow from a seed.
constexpr std::uint32_t kLeafSize = 24;

/// A node is cut across its longest side, and sides within this share of each other count as equal. Otherwise the
/// rounding that comes with shifting a pattern could turn the cut in a square node.
constexpr double kSquareNodeMargin = 1e-6;

/// One search is far too cheap to be a parallel task of its own.
constexpr std::size_t kSearchesPerTask = 4096;

}  // namespace

PointTree::PointTree(std::span<const Point> points) {
  std::vector<Entry> entries(points.size());
  for (std::uint32_t k = 0; k < points.size(); ++k) entries[k] = {points[k], k};
  if (!entries.empty()) build(entries, 0, entries.size());
  points_.reserve(entries.size());
  order_.reserve(entries.size());
  for (const Entry& entry : entries) {
    points_.push_back(entry.point);
    order_.push_back(entry.index);
  }
}

std::uint32_t PointTree::build(std::vector<Entry>& entries, std::uint32_t begin, std::uint32_t end) {
  Box box;
  for (std::uint32_t k = begin; k < end; ++k) box.extend(entries[k].point);
  const auto self = static_cast<std::uint32_t>(nodes_.size());
  nodes_.push_back({box, begin, end, 0});

  const bool by_x = box.width() >= box.height() * (1 - kSquareNodeMargin);
  const bool by_z = box.depth() > std::max(box.width(), box.height()) * (1 + kSquareNodeMargin);
  const double Point::*axis = by_z ? &Point::z : (by_x ? &Point::x : &Point::y);
  const auto before = [axis, by_x](const Entry& a, const Entry& b) {
    if (a.point.*axis != b.point.*axis) [[likely]]
      return a.point.*axis < b.point.*axis;
    return by_x
               ? std::tie(a.point.x, a.point.y, a.point.z, a.index) < std::tie(b.point.x, b.point.y, b.point.z, b.index)
               : std::tie(a.point.y, a.point.x, a.point.z, a.index) <
                     std::tie(b.point.y, b.point.x, b.point.z, b.index);
  };
  if (end - begin <= kLeafSize) {
    std::sort(entries.begin() + begin, entries.begin() + end, before);
    return self;
  }
  const std::uint32_t middle = (begin + end) / 2;
  std::nth_element(entries.begin() + begin, entries.begin() + middle, entries.begin() + end, before);
  build(entries, begin, middle);
  const std::uint32_t second_child = build(entries, middle, end);
  nodes_[self].second_child = second_child;
  return self;
}

std::uint32_t PointTree::nearest(Point centre) const {
  std::pair<double, std::uint32_t> best{kInfinity, 0};
  search(centre, [&](std::uint32_t k) {
    best = std::min(best, {squared_length(points_[k] - centre), k});
    return best.first;
  });
  return best.second;
}

std::vector<double> PointTree::neighbour_distances() const {
  std::vector<double> distances(size());
  parallel_batches(size(), kSearchesPerTask, [&](std::size_t self) {
    double least = kInfinity;
    search(points_[self], [&](std::uint32_t k) {
      least = std::min(least, k == self ? kInfinity : squared_length(points_[k] - points_[self]));
      return least;
    });
    distances[self] = std::sqrt(least);
  });
  return distances;
}

}  // namespace marklab
