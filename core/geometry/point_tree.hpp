#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/geometry/point.hpp"

namespace marklab {

/// A k-d tree that stores its points in tree order. Every node is then one stretch of memory, which the vector
/// loops need, and the order does not depend on that of the input.
class PointTree {
 public:
  struct Node {
    Box box;
    std::uint32_t begin;
    std::uint32_t end;
    std::uint32_t second_child;  ///< The first child follows the node itself; 0 for a leaf.

    [[nodiscard]] bool is_leaf() const { return second_child == 0; }
    [[nodiscard]] std::uint32_t size() const { return end - begin; }
  };

  explicit PointTree(std::span<const Point> points);

  [[nodiscard]] std::size_t size() const { return points_.size(); }
  [[nodiscard]] const std::vector<Point>& points() const { return points_; }

  [[nodiscard]] Box box() const { return nodes_.empty() ? Box() : nodes_[0].box; }

  /// Where each of the tree's points stood in the input.
  [[nodiscard]] const std::vector<std::uint32_t>& order() const { return order_; }

  template <class T>
  [[nodiscard]] std::vector<T> to_tree_order(const std::vector<T>& values) const {
    std::vector<T> result(values.size());
    for (std::size_t k = 0; k < values.size(); ++k) result[k] = values[order_[k]];
    return result;
  }

  template <class T>
  [[nodiscard]] std::vector<T> to_input_order(const std::vector<T>& values) const {
    std::vector<T> result(values.size());
    for (std::size_t k = 0; k < values.size(); ++k) result[order_[k]] = values[k];
    return result;
  }

  /// The largest nodes that are leaves or `small_enough`, in order. Together they hold each point once.
  template <class Test>
  [[nodiscard]] std::vector<Node> cover(const Test& small_enough) const {
    std::vector<Node> found;
    descend(0, [&](const Node& node) {
      if (!node.is_leaf() && !small_enough(node)) return true;
      found.push_back(node);
      return false;
    });
    return found;
  }

  /// Visits, in order, the leaves that come within `reach` of `box`.
  template <class Visit>
  void leaves_near(const Box& box, double reach, const Visit& visit) const {
    descend(0, [&](const Node& node) {
      if (node.box.squared_gap(box) > square(reach)) return false;
      if (node.is_leaf()) visit(node);
      return true;
    });
  }

  /// Offers points to `visit`, nearer leaves first. `visit` returns the squared distance that still matters.
  template <class Visit>
  void search(Point centre, const Visit& visit) const {
    double squared_reach = kInfinity;
    if (!nodes_.empty()) search_node(0, Box::around(centre, 0), squared_reach, visit);
  }

  /// Searches as `search` does, but calls `visit(input_index, point)`, so the caller need not know the tree's order.
  template <class Visit>
  void search_by_input_index(Point centre, const Visit& visit) const {
    search(centre, [&](std::uint32_t k) { return visit(order_[k], points_[k]); });
  }

  /// Calls `visit(input_index, point)` for every point, in a sequence that follows from the points' positions.
  template <class Visit>
  void for_each_point(const Visit& visit) const {
    for (std::size_t k = 0; k < size(); ++k) visit(order_[k], points_[k]);
  }

  [[nodiscard]] std::uint32_t nearest(Point centre) const;

  /// For each point in tree order; 0 for one that shares its place, and infinite for a lone one.
  [[nodiscard]] std::vector<double> neighbour_distances() const;

 private:
  struct Entry {
    Point point;
    std::uint32_t index;
  };

  std::uint32_t build(std::vector<Entry>& entries, std::uint32_t begin, std::uint32_t end);

  template <class Enter>
  void descend(std::uint32_t node, const Enter& enter) const {
    if (nodes_.empty() || !enter(nodes_[node]) || nodes_[node].is_leaf()) return;
    descend(node + 1, enter);
    descend(nodes_[node].second_child, enter);
  }

  template <class Visit>
  void search_node(std::uint32_t index, const Box& centre, double& squared_reach, const Visit& visit) const {
    const Node& node = nodes_[index];
    if (node.is_leaf()) {
      for (std::uint32_t k = node.begin; k < node.end; ++k) squared_reach = visit(k);
      return;
    }
    std::pair nearer{nodes_[index + 1].box.squared_gap(centre), index + 1};
    std::pair farther{nodes_[node.second_child].box.squared_gap(centre), node.second_child};
    if (farther < nearer) std::swap(nearer, farther);
    if (nearer.first < squared_reach) search_node(nearer.second, centre, squared_reach, visit);
    if (farther.first < squared_reach) search_node(farther.second, centre, squared_reach, visit);
  }

  std::vector<Point> points_;
  std::vector<std::uint32_t> order_;
  std::vector<Node> nodes_;
};

}  // namespace marklab
