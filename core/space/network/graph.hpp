#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/geometry/point_tree.hpp"

namespace marklab {

struct Segment {
  Point from;
  Point to;
};

/// Straight edges between numbered vertices. The numbers do not depend on the order or direction of the segments.
class Graph {
 public:
  struct Edge {
    std::uint32_t from;
    std::uint32_t to;
    double length;
  };

  struct Link {
    std::uint32_t neighbour;
    std::uint32_t edge;
    double length;
  };

  /// A place on an edge, at `offset` from its first vertex.
  struct Location {
    std::uint32_t edge;
    double offset;
  };

  /// Ends within `tolerance` of each other are one vertex. Segments of no length are left out, and a repeated one
  /// counts once.
  Graph(std::span<const Segment> segments, double tolerance);

  [[nodiscard]] const std::vector<Point>& vertices() const { return vertices_; }
  [[nodiscard]] const std::vector<Edge>& edges() const { return edges_; }
  [[nodiscard]] Segment segment(std::size_t edge) const {
    return {vertices_[edges_[edge].from], vertices_[edges_[edge].to]};
  }
  [[nodiscard]] double length() const { return length_; }
  [[nodiscard]] double tolerance() const { return tolerance_; }
  [[nodiscard]] std::span<const Link> links(std::uint32_t vertex) const {
    return {links_.data() + first_link_[vertex], links_.data() + first_link_[vertex + 1]};
  }

  /// Needs an edge.
  [[nodiscard]] Location nearest(Point point) const;
  [[nodiscard]] Point place(Location location) const;

  /// In order, with all that come within `reach` of the box.
  [[nodiscard]] std::vector<std::uint32_t> edges_near(const Box& box, double reach) const;

  /// For each edge, the number of its connected component; the longest is 0.
  [[nodiscard]] std::vector<std::uint32_t> components() const;

 private:
  void link_up();
  PointTree index_edges();

  double tolerance_;
  double length_ = 0;
  std::vector<Point> vertices_;
  std::vector<Edge> edges_;
  std::vector<std::size_t> first_link_;
  std::vector<Link> links_;

  // Every place on an edge is within `post_reach_` of one of its posts.
  PointTree posts_{std::span<const Point>()};
  std::vector<std::uint32_t> post_edges_;
  double post_reach_ = 0;
};

/// The graph's segments, cut wherever another crosses or touches them.
std::vector<Segment> cut_at_crossings(const Graph& graph);

}  // namespace marklab
