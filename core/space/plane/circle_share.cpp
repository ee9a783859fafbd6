#include "core/space/plane/circle_share.hpp"

#include <array>
#include <numbers>
#include <numeric>

#include "core/base/parallel.hpp"

namespace marklab {
namespace {

/// There is one band of radii for so many edges of the window, up to a limit. More bands leave fewer edges to test for
/// each circle, but take more memory for each centre.
constexpr std::size_t kEdgesPerBand = 16;
constexpr std::size_t kMostRadiusBands = 256;

/// A parallel task indexes this many centres, so that the cost of starting it is small beside its work.
constexpr std::size_t kCentresPerTask = 64;

/// An edge's range of distances is widened by this share, so that rounding cannot leave the edge out of a band.
constexpr double kBandMargin = 1e-9;

/// Arcs that add up to within this much of no turn or a whole turn could be either, because of rounding.
constexpr double kLeastClearTurn = 1e-6;

constexpr double kTurn = 2 * std::numbers::pi;

/// This many consecutive edges share a bounding box, so that distant edges can be skipped together.
constexpr std::size_t kEdgesPerChunk = 32;

double rectangle_share(const Box& box, Point centre, double radius) {
  const std::array gaps{box.x1 - centre.x, box.y1 - centre.y, centre.x - box.x0, centre.y - box.y0};
  std::array<double, 4> half_arcs{};
  for (std::size_t side = 0; side < 4; ++side) {
    if (gaps[side] < radius) half_arcs[side] = std::acos(std::max(gaps[side], 0.0) / radius);
  }
  double inside = 0;
  for (std::size_t side = 0; side < 4; ++side) {
    inside += std::max(0.0, kTurn / 4 - half_arcs[side] - half_arcs[(side + 1) % 4]);
  }
  return inside / kTurn;
}

}  // namespace

CircleShare::CircleShare(Window window, std::span<const Point> centres, double reach)
    : window_(std::move(window)), centres_(centres) {
  if (window_.is_rectangle() || reach == 0) return;
  std::vector<Box> chunks;
  for (const Ring& ring : window_.outline().rings()) {
    for_each_edge(ring, [&](Point a, Point b) {
      if (edges_.size() % kEdgesPerChunk == 0) chunks.emplace_back();
      chunks.back().extend(a);
      chunks.back().extend(b);
      edges_.push_back({a, b});
    });
  }
  band_count_ = std::clamp<std::size_t>(edges_.size() / kEdgesPerBand, 1, kMostRadiusBands);
  bands_per_unit_ = static_cast<double>(band_count_) / reach;
  bands_.resize(centres.size());
  parallel_batches(centres.size(), kCentresPerTask,
                   [&](std::size_t k) { bands_[k] = index(centres[k], reach, chunks); });
}

std::size_t CircleShare::band_of(double radius) const {
  return static_cast<std::size_t>(std::min(radius * bands_per_unit_, static_cast<double>(band_count_ - 1)));
}

CircleShare::Bands CircleShare::index(Point centre, double reach, const std::vector<Box>& chunks) const {
  Bands bands;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> entries;
  for (std::size_t chunk = 0; chunk < chunks.size(); ++chunk) {
    if (chunks[chunk].squared_gap(Box::around(centre, 0)) > square(reach)) continue;
    for (std::size_t k = chunk * kEdgesPerChunk; k < std::min(edges_.size(), (chunk + 1) * kEdgesPerChunk); ++k) {
      const Point a = edges_[k].from - centre;
      const Point b = edges_[k].to - centre;
      const double nearest = std::sqrt(squared_distance_to_segment(a, b)) * (1 - kBandMargin);
      if (nearest > reach) continue;
      bands.clear_radius = std::min(bands.clear_radius, nearest);
      const std::size_t last = band_of(std::sqrt(std::max(squared_length(a), squared_length(b))) * (1 + 1e-9));
      for (std::size_t band = band_of(nearest); band <= last; ++band) entries.emplace_back(band, k);
    }
  }
  if (entries.empty()) return bands;
  bands.starts.resize(band_count_ + 1);
  for (const auto& [band, edge] : entries) ++bands.starts[band];
  std::partial_sum(bands.starts.begin(), bands.starts.end(), bands.starts.begin());
  bands.edges.resize(entries.size());
  for (const auto& [band, edge] : entries) bands.edges[--bands.starts[band]] = edge;
  return bands;
}

double CircleShare::share(std::uint32_t centre, double radius) const {
  if (radius == 0) return 1;
  if (window_.is_rectangle()) return rectangle_share(window_.box(), centres_[centre], radius);
  return radius < bands_[centre].clear_radius ? 1 : polygon_share(centre, radius);
}

// An arc inside the window runs from where the boundary leaves the disc to where it next enters. The sum of the
// arcs is therefore the argument of one complex product over the crossings, whatever their order.
double CircleShare::polygon_share(std::uint32_t centre, double radius) const {
  const Bands& bands = bands_[centre];
  const std::size_t band = band_of(radius);
  const double scale = 1 / radius;
  Point product{1, 0};
  for (std::uint32_t k = bands.starts[band]; k < bands.starts[band + 1]; ++k) {
    const Point a = scale * (edges_[bands.edges[k]].from - centres_[centre]);
    const Point b = scale * (edges_[bands.edges[k]].to - centres_[centre]);
    const bool starts_inside = squared_length(a) < 1;
    const bool ends_inside = squared_length(b) < 1;
    const Point along = b - a;
    const double span = squared_length(along);
    const double foot = -dot(a, along);
    const double discriminant = span - square(cross(a, along));
    if (starts_inside == ends_inside && (starts_inside || foot <= 0 || foot >= span || discriminant <= 0)) continue;
    const double root = std::sqrt(std::max(discriminant, 0.0));
    const auto turn_by = [&](Point p, double sign) {
      product = {product.x * p.x - sign * product.y * p.y, product.y * p.x + sign * product.x * p.y};
    };
    if (!starts_inside) turn_by(a + (foot - root) / span * along, 1);
    if (!ends_inside) turn_by(a + (foot + root) / span * along, -1);
  }
  const double turns = std::atan2(product.y, product.x) / kTurn;
  if (std::abs(turns) > kLeastClearTurn) return turns < 0 ? turns + 1 : turns;
  // Either all of the circle is inside or none of it is, and the angle cannot tell which. Three probes on the circle
  // vote, because a circle outside still touches the window somewhere. Their directions avoid the axes and the
  // diagonals, along which such contacts are likeliest.
  int inside = 0;
  for (const Point direction : {Point{0.6, 0.8}, Point{-0.96, 0.28}, Point{5.0 / 13, -12.0 / 13}}) {
    inside += window_.contains(centres_[centre] + radius * direction) ? 1 : 0;
  }
  return inside >= 2 ? 1 : 0;
}

}  // namespace marklab
