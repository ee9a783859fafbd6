#pragma once

// PointTree is a k-d tree for finding neighbours. It sorts its points into "tree order", in which every node is one
// stretch of memory, as the vector loops need. That order depends on the points' positions, and not on the order of the
// input, apart from coincident points. Every index here is in tree order unless it is called an input index.

#include <cstdint>
#include <span>
#include <vector>

#include "core/geometry/point.hpp"

namespace marklab {

class PointTree {
 public:
  /// A node holds the points from `begin` up to `end`, and `box` is their bounding box.
  struct Node {
    Box box;
    std::uint32_t begin;
    std::uint32_t end;
    std::uint32_t second_child;  ///< This is 0 for a leaf. The first child directly follows its parent.

    [[nodiscard]] bool is_leaf() const { return second_child == 0; }
    [[nodiscard]] std::uint32_t size() const { return end - begin; }
  };

  explicit PointTree(std::span<const Point> points);

  [[nodiscard]] std::size_t size() const { return points_.size(); }
  [[nodiscard]] const std::vector<Point>& points() const { return points_; }

  [[nodiscard]] Box box() const { return nodes_.empty() ? Box() : nodes_[0].box; }

  /// Returns the input index of each of the tree's points.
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

  /// Returns, in tree order, the largest nodes that are leaves or satisfy `small_enough`. Together they hold each point
  /// once.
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

  /// Calls `visit(index)` for the points about `centre`, nearer leaves first. `visit` returns the squared distance
  /// within which points still matter, and nodes at that distance or beyond are skipped. A leaf is always visited
  /// whole, so `visit` must check each point's distance itself.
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

  /// Returns the index of the point that is nearest to `centre`. The tree must not be empty.
  [[nodiscard]] std::uint32_t nearest(Point centre) const;

  /// Returns the distance from each point to its nearest neighbour, in tree order. The distance is 0 for coincident
  /// points, and infinite if there is only one point.
  [[nodiscard]] std::vector<double> neighbour_distances() const;

 private:
  struct Entry {
    Point point;
    std::uint32_t index;
  };

  /// Sorts the entries from `begin` up to `end`, appends their subtree to the nodes, and returns the index of its root.
  std::uint32_t build(std::vector<Entry>& entries, std::uint32_t begin, std::uint32_t end);

  /// Walks the nodes depth first, and skips the children of a node for which `enter` returns false.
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
