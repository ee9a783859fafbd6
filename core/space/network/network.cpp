#include "core/space/network/network.hpp"

#include "core/base/error.hpp"
#include "core/base/parallel.hpp"
#include "core/space/network/path_pairs.hpp"
#include "core/space/plane/polygon.hpp"
#include "core/space/tolerances.hpp"

namespace marklab {
namespace {

/// A shorter network counts as having no length. This is the square root of the least area of a window.
constexpr double kLeastNetworkLength = 1e-30;

/// The network's box is at most this many times as long as it is wide. Its short side is then at least one cell of the
/// coarsest default grid of a Gaussian field.
constexpr double kMostBoxElongation = 48;

/// The default snap distance is the extent's diagonal divided by this. A much longer distance would admit points that
/// do not belong to the lines, and a much shorter one would refuse points for small errors of measurement.
constexpr double kSnapsPerDiagonal = 100;

/// By default, a map cuts the lines by a grid with this many cells along its longer side, as in a window.
constexpr std::size_t kDefaultNetworkMapCells = 128;

/// The distance to a dead end is bounded on a part from its value at one probe. The probe is a little off the middle,
/// where a bridge may cross and the wrong line could be found. No place on the part is farther from the probe than the
/// second share of the part's length.
constexpr double kProbePosition = 0.4913;
constexpr double kProbeReach = 0.51;

/// A smaller piece of an edge comes only from rounding, as where the edge passes through a corner of the grid.
constexpr double kLeastShareOfEdge = 1e-12;

double diagonal(const Box& box) { return std::hypot(box.width(), box.height()); }

Box extent_of(const std::vector<Segment>& segments) {
  if (segments.empty()) fail("the network is empty: it has no lines");
  if (segments.size() > Network::kMostSegments)
    fail("the network has more than the limit of {} segments", Network::kMostSegments);
  Box box;
  for (const Segment& segment : segments) {
    for (const Point end : {segment.from, segment.to}) {
      if (!(std::abs(end.x) < kLargestCoordinate && std::abs(end.y) < kLargestCoordinate))
        fail("the vertex ({}, {}) is missing or beyond 1e15", end.x, end.y);
      box.extend(end);
    }
  }
  return box;
}

Graph graph_of(const std::vector<Segment>& segments, const Box& extent, bool join_crossings) {
  Graph graph(segments, rounding_slack(diagonal(extent), extent.centre()));
  if (graph.length() < kLeastNetworkLength)
    fail("the network's segments have no length: each ends where it starts. Check the columns");
  return join_crossings ? Graph(cut_at_crossings(graph), graph.tolerance()) : std::move(graph);
}

/// Widens a box that is very thin. Grids need an extent along both axes, which a straight transect may lack.
Box widened_if_thin(Box box) {
  const double least = box.longer_side() / kMostBoxElongation;
  const double wider = std::max(0.0, least - box.width()) / 2;
  const double higher = std::max(0.0, least - box.height()) / 2;
  return {box.x0 - wider, box.x1 + wider, box.y0 - higher, box.y1 + higher};
}

Part part_between(Point a, Point b, std::size_t grid_cell) {
  const double span = length(b - a);
  return {.box = Box::of(std::vector{a, b}),
          .size = span,
          .inside = span,
          .is_whole = true,
          .grid_cell = grid_cell,
          .descends = (b.x - a.x) * (b.y - a.y) < 0};
}

Segment segment_of(const Part& part) {
  const Box& box = part.box;
  return {{box.x0, part.descends ? box.y1 : box.y0}, {box.x1, part.descends ? box.y0 : box.y1}};
}

}  // namespace

Network::Network(const std::vector<Segment>& segments, std::optional<double> snap, bool join_crossings)
    : extent_(extent_of(segments)),
      graph_(graph_of(segments, extent_, join_crossings)),
      box_(widened_if_thin(extent_)),
      diameter_(convex_diameter(convex_hull(graph_.vertices()))),
      snap_(snap.value_or(diagonal(extent_) / kSnapsPerDiagonal)) {}

const SpaceKind& Network::kind() const {
  static const SpaceKind& kind = space_kind("network");
  return kind;
}

std::optional<Point> Network::admit(Point point) const {
  const double reach = snap_ + graph_.tolerance();
  if (!extent_.grown(reach).contains(point)) return std::nullopt;
  const Point place = graph_.place(graph_.nearest(point));
  return length(place - point) <= reach ? std::optional(place) : std::nullopt;
}

double Network::default_r_max(const PointTree* points) const {
  const double quarter = diameter_ / 4;
  if (points == nullptr || static_cast<double>(points->size()) <= kUsualNeighbours) return quarter;
  auto [distances, sources] = PointsOnNetwork(graph_, points->points()).sample_distances(quarter);
  // Keeping this share of the sampled distances leaves each point about kUsualNeighbours neighbours.
  const double share = kUsualNeighbours * sources / static_cast<double>(distances.size());
  const double lowered = share < 1 ? quantile(std::move(distances), share) : quarter;
  return lowered > 0 ? lowered : quarter;
}

std::unique_ptr<PairSearch> Network::close_pairs(const PointTree& points, double r_max) const {
  return std::make_unique<PathPairs>(graph_, points, r_max);
}

std::vector<double> Network::neighbour_distances(const PointTree& points) const {
  const PointsOnNetwork located(graph_, points.points());
  ShortestPaths paths(graph_);
  std::vector<double> distances(points.size(), kInfinity);
  for (std::uint32_t k = 0; k < points.size(); ++k) {
    ClosePairs pairs;
    // The reach starts at a quarter of the points' mean spacing. It doubles until a neighbour is found, or until it is
    // well beyond the length of any path.
    for (double reach = size() / static_cast<double>(4 * points.size()); pairs.empty() && reach < 4 * size();
         reach *= 2)
      located.find_neighbours(k, reach, 0, paths, pairs);
    for (const ClosePair& pair : pairs) distances[k] = std::min(distances[k], pair.distance);
  }
  return distances;
}

MapPlaces Network::map_places(std::optional<std::size_t> cells) const {
  MapPlaces found;
  for (const Part& part : parts(map_grid(box_, cells.value_or(kDefaultNetworkMapCells))))
    found.places.push_back(part.box.centre());
  return found;
}

std::vector<Covariate> Network::covariates() const {
  const auto to_end = [this](Point place) {
    std::optional<ShortestPaths>& paths = from_dead_ends_->paths;
    std::call_once(from_dead_ends_->searched, [&] { paths.emplace(graph_).search_from_dead_ends(); });
    return paths ? paths->distance(graph_.nearest(place)) : kNaN;
  };
  const auto range = [to_end](const Part& part) {
    const Segment line = segment_of(part);
    const double within = to_end(line.from + kProbePosition * (line.to - line.from));
    return std::pair(std::max(0.0, within - kProbeReach * part.size), within + kProbeReach * part.size);
  };
  return {Covariate{.name = "end_distance", .value = to_end, .range = range}};
}

std::vector<Part> Network::parts(const Grid& grid) const {
  std::vector<Part> found;
  for (std::size_t edge = 0; edge < graph_.edges().size(); ++edge) {
    const Segment line = graph_.segment(edge);
    std::vector<double> cuts{0, 1};
    // Each edge is cut where it crosses the lines of the grid. `from` and `to` are counted in cells along one axis.
    const auto cut = [&](double from, double to) {
      for (auto border = static_cast<long>(std::min(from, to)) + 1; static_cast<double>(border) < std::max(from, to);
           ++border) {
        cuts.push_back((static_cast<double>(border) - from) / (to - from));
      }
    };
    cut((line.from.x - grid.box.x0) / grid.cell_width(), (line.to.x - grid.box.x0) / grid.cell_width());
    cut((line.from.y - grid.box.y0) / grid.cell_height(), (line.to.y - grid.box.y0) / grid.cell_height());
    cuts = distinct(std::move(cuts));
    const auto at = [&](double share) { return line.from + share * (line.to - line.from); };
    for (std::size_t k = 1; k < cuts.size(); ++k) {
      if (cuts[k] - cuts[k - 1] > kLeastShareOfEdge)
        found.push_back(part_between(at(cuts[k - 1]), at(cuts[k]), grid.index_of(at((cuts[k - 1] + cuts[k]) / 2))));
    }
  }
  return found;
}

std::vector<Part> Network::split(const Part& part) const {
  const Segment line = segment_of(part);
  return {part_between(line.from, part.box.centre(), 0), part_between(part.box.centre(), line.to, 0)};
}

Point Network::uniform_point(const Part& part, RandomStream& stream) const {
  const Segment line = segment_of(part);
  return line.from + stream.uniform() * (line.to - line.from);
}

}  // namespace marklab
