#include "core/space/network/graph.hpp"

#include <numeric>
#include <optional>
#include <tuple>

namespace marklab {
namespace {

/// A union-find structure, in which the root of a set is its least member.
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t count) : parents_(count) { std::iota(parents_.begin(), parents_.end(), 0); }

  std::uint32_t root(std::uint32_t member) {
    while (parents_[member] != member) member = parents_[member] = parents_[parents_[member]];
    return member;
  }

  void unite(std::uint32_t a, std::uint32_t b) {
    std::tie(a, b) = std::pair(root(a), root(b));
    parents_[std::max(a, b)] = std::min(a, b);
  }

 private:
  std::vector<std::uint32_t> parents_;
};

/// Returns how far along the segment, from 0 to 1, its nearest place to the point lies.
double nearest_share(const Segment& segment, Point point) {
  const Point along = segment.to - segment.from;
  return std::clamp(dot(point - segment.from, along) / squared_length(along), 0.0, 1.0);
}

double gap(const Segment& segment, Point point) {
  return std::sqrt(squared_distance_to_segment(segment.from - point, segment.to - point));
}

/// Returns the place where the segments cross, if that is strictly between the ends of both. Its rounding depends on
/// the order of the arguments.
std::optional<Point> crossing(const Segment& a, const Segment& b) {
  const Point along = a.to - a.from;
  const double turn = cross(along, b.to - b.from);
  const double on_a = cross(b.from - a.from, b.to - b.from) / turn;
  const double on_b = cross(b.from - a.from, along) / turn;
  return on_a > 0 && on_a < 1 && on_b > 0 && on_b < 1 ? std::optional(a.from + on_a * along) : std::nullopt;
}

}  // namespace

Graph::Graph(std::span<const Segment> segments, double tolerance) : tolerance_(tolerance) {
  for (const Segment& segment : segments) vertices_.insert(vertices_.end(), {segment.from, segment.to});
  std::sort(vertices_.begin(), vertices_.end());
  vertices_.erase(std::unique(vertices_.begin(), vertices_.end()), vertices_.end());
  DisjointSets same(vertices_.size());
  const PointTree ends(vertices_);
  for (std::uint32_t k = 0; k < ends.size(); ++k) {
    ends.search(ends.points()[k], [&](std::uint32_t other) {
      if (squared_length(ends.points()[other] - ends.points()[k]) <= square(tolerance))
        same.unite(ends.order()[k], ends.order()[other]);
      // The search skips nodes at exactly its reach, so it is given more than the tolerance.
      return 2 * square(tolerance);
    });
  }
  const auto vertex = [&](Point end) {
    return same.root(std::lower_bound(vertices_.begin(), vertices_.end(), end) - vertices_.begin());
  };
  std::vector<std::pair<std::uint32_t, std::uint32_t>> joined;
  for (const Segment& segment : segments) joined.emplace_back(std::minmax({vertex(segment.from), vertex(segment.to)}));
  std::sort(joined.begin(), joined.end());
  joined.erase(std::unique(joined.begin(), joined.end()), joined.end());
  for (const auto& [from, to] : joined) {
    if (from == to) continue;
    edges_.push_back({from, to, marklab::length(vertices_[to] - vertices_[from])});
    length_ += edges_.back().length;
  }
  build_links();
  samples_ = index_edges();
}

void Graph::build_links() {
  first_link_.resize(vertices_.size() + 1);
  for (const Edge& edge : edges_) {
    ++first_link_[edge.from];
    ++first_link_[edge.to];
  }
  std::partial_sum(first_link_.begin(), first_link_.end(), first_link_.begin());
  links_.resize(2 * edges_.size());
  for (std::uint32_t k = 0; k < edges_.size(); ++k) {
    const Edge& edge = edges_[k];
    links_[--first_link_[edge.from]] = {edge.to, k, edge.length};
    links_[--first_link_[edge.to]] = {edge.from, k, edge.length};
  }
}

PointTree Graph::index_edges() {
  const double spacing = length_ / static_cast<double>(std::max<std::size_t>(1, edges_.size()));
  sample_reach_ = spacing / 2 + tolerance_;
  std::vector<Point> samples;
  for (std::uint32_t k = 0; k < edges_.size(); ++k) {
    const int count = static_cast<int>(std::ceil(edges_[k].length / spacing));
    for (int sample = 0; sample < count; ++sample)
      samples.push_back(place({k, (sample + 0.5) * edges_[k].length / count}));
    sample_edges_.resize(samples.size(), k);
  }
  PointTree tree(samples);
  sample_edges_ = tree.to_tree_order(sample_edges_);
  return tree;
}

Graph::Location Graph::nearest(Point point) const {
  std::pair<double, std::uint32_t> best{kInfinity, 0};
  samples_.search(point, [&](std::uint32_t sample) {
    best = std::min(best, {gap(segment(sample_edges_[sample]), point), sample_edges_[sample]});
    return square(best.first + sample_reach_);
  });
  return {best.second, nearest_share(segment(best.second), point) * edges_[best.second].length};
}

Point Graph::place(Location location) const {
  const auto [from, to] = segment(location.edge);
  const double share = location.offset / edges_[location.edge].length;
  return share >= 1 ? to : from + share * (to - from);
}

std::vector<std::uint32_t> Graph::edges_near(const Box& box, double reach) const {
  std::vector<std::uint32_t> found;
  samples_.leaves_near(box, reach + sample_reach_, [&](const PointTree::Node& leaf) {
    found.insert(found.end(), sample_edges_.begin() + leaf.begin, sample_edges_.begin() + leaf.end);
  });
  std::sort(found.begin(), found.end());
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

std::vector<std::uint32_t> Graph::components() const {
  DisjointSets connected(vertices_.size());
  for (const Edge& edge : edges_) connected.unite(edge.from, edge.to);
  std::vector<double> lengths(vertices_.size());
  for (const Edge& edge : edges_) lengths[connected.root(edge.from)] += edge.length;
  std::vector<std::uint32_t> longest_first(vertices_.size());
  std::iota(longest_first.begin(), longest_first.end(), 0);
  std::stable_sort(longest_first.begin(), longest_first.end(),
                   [&](std::uint32_t a, std::uint32_t b) { return lengths[a] > lengths[b]; });
  std::vector<std::uint32_t> numbers(vertices_.size());
  for (std::uint32_t k = 0; k < numbers.size(); ++k) numbers[longest_first[k]] = k;
  std::vector<std::uint32_t> found(edges_.size());
  std::transform(edges_.begin(), edges_.end(), found.begin(),
                 [&](const Edge& edge) { return numbers[connected.root(edge.from)]; });
  return found;
}

std::vector<Segment> cut_at_crossings(const Graph& graph) {
  std::vector<Segment> pieces;
  for (std::uint32_t edge = 0; edge < graph.edges().size(); ++edge) {
    const Segment own = graph.segment(edge);
    std::vector cuts{own.from, own.to};
    for (const std::uint32_t other : graph.edges_near(Box::of(cuts), graph.tolerance())) {
      const Segment theirs = graph.segment(other);
      bool touch = gap(theirs, own.from) <= graph.tolerance() || gap(theirs, own.to) <= graph.tolerance();
      for (const Point end : {theirs.from, theirs.to}) {
        if (gap(own, end) > graph.tolerance()) continue;
        cuts.push_back(end);
        touch = true;
      }
      // The edge with the lower number is always passed first, so that both edges are cut at exactly the same point.
      if (const auto place = edge < other ? crossing(own, theirs) : crossing(theirs, own); place && !touch)
        cuts.push_back(*place);
    }
    std::sort(cuts.begin(), cuts.end(),
              [&](Point a, Point b) { return nearest_share(own, a) < nearest_share(own, b); });
    for (std::size_t k = 1; k < cuts.size(); ++k) pieces.push_back({cuts[k - 1], cuts[k]});
  }
  return pieces;
}

}  // namespace marklab
