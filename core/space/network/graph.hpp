#pragma once

// Graph turns loose line segments into vertices and edges, and finds the edges near a place. Segments join only where
// their ends meet, so lines that cross elsewhere form a bridge unless `cut_at_crossings` has cut them. The numbers of
// the vertices and edges do not depend on the order or direction of the segments.

#include <cstdint>
#include <span>
#include <vector>

#include "core/geometry/point_tree.hpp"

namespace marklab {

struct Segment {
  Point from;
  Point to;
};

class Graph {
 public:
  struct Edge {
    std::uint32_t from;
    std::uint32_t to;
    double length;
  };

  /// An edge as seen from one of its ends. `neighbour` is the vertex at the other end.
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

  /// Ends within `tolerance` of each other become one vertex. Segments of no length are left out, and a repeated
  /// segment counts once.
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

  /// Returns the place on the graph that is nearest to the point. The graph must have at least one edge.
  [[nodiscard]] Location nearest(Point point) const;
  [[nodiscard]] Point place(Location location) const;

  /// Returns, in rising order, all edges that come within `reach` of the box, and perhaps some that are farther away.
  [[nodiscard]] std::vector<std::uint32_t> edges_near(const Box& box, double reach) const;

  /// Returns the number of each edge's connected component. The components are numbered from 0 by falling length.
  [[nodiscard]] std::vector<std::uint32_t> components() const;

 private:
  void build_links();
  PointTree index_edges();

  double tolerance_;
  double length_ = 0;
  std::vector<Point> vertices_;
  std::vector<Edge> edges_;
  std::vector<std::size_t> first_link_;
  std::vector<Link> links_;

  // The edges are found through a tree of sample points along them. Every place on an edge is within `sample_reach_` of
  // one of that edge's samples, and `sample_edges_` holds the edge of each sample.
  PointTree samples_{std::span<const Point>()};
  std::vector<std::uint32_t> sample_edges_;
  double sample_reach_ = 0;
};

/// Returns the graph's segments, each cut wherever another segment crosses or touches it.
std::vector<Segment> cut_at_crossings(const Graph& graph);

}  // namespace marklab
