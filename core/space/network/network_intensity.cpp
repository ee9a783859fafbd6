// These are the parts of Network that serve the estimate of the intensity. The kernel is the plane's Gaussian, divided
// by its integral along the lines (Rakshit et al. 2019).

#include <numbers>

#include "core/base/parallel.hpp"
#include "core/intensity/kernel_sum.hpp"
#include "core/space/network/network.hpp"
#include "core/space/quadrature.hpp"

namespace marklab {
namespace {

/// The closed form may be needed for every place with every edge. If there are more such combinations than the first
/// limit, quadrature is used, unless its nodes would exceed the second limit and take too much memory.
constexpr double kMostClosedForms = 2e6;
constexpr double kMostQuadratureNodes = 3e6;

/// With the three-point rule on pieces this short, quadrature is within 1e-7 of the closed form.
constexpr double kPiecesPerBandwidth = 3;

/// Points count as lying along a line if the determinant of their covariance is at most this share of its squared
/// trace. Their spread across the line is then at most about 1% of their spread along it.
constexpr double kMostTransectSpread = 1e-4;

/// Returns the integral along a segment of length `span` of the Gaussian density about `centre`, in closed form.
double mass_along(const Segment& segment, double span, Point centre, double bandwidth) {
  const Point along = 1 / span * (segment.to - segment.from);
  const double unit = bandwidth * std::numbers::sqrt2;
  const double start = dot(segment.from - centre, along);
  const double across = std::exp(-square(cross(segment.from - centre, along) / unit)) / kernel_volume(bandwidth, 1);
  return across * (std::erf((start + span) / unit) - std::erf(start / unit)) / 2;
}

/// Returns the kernels' masses as kernel sums over quadrature nodes. This takes linear time even if a wide kernel
/// covers a whole city.
std::vector<double> masses_by_quadrature(const Graph& graph, const PointTree& places, double bandwidth) {
  std::vector<Point> nodes;
  std::vector<double> weights;
  for (std::uint32_t edge = 0; edge < graph.edges().size(); ++edge) {
    const int pieces = static_cast<int>(std::ceil(kPiecesPerBandwidth * graph.edges()[edge].length / bandwidth));
    const double step = graph.edges()[edge].length / pieces;
    for (int piece = 0; piece < pieces; ++piece) {
      for (const auto& [node, weight] : kThreePointRule) {
        nodes.push_back(graph.place({edge, (piece + node) * step}));
        weights.push_back(weight * step / kernel_volume(bandwidth, 2));
      }
    }
  }
  const PointTree sources(nodes);
  return kernel_sum(places, sources, sources.to_tree_order(weights), bandwidth);
}

}  // namespace

std::vector<double> Network::kernel_masses(const PointTree& places, double bandwidth) const {
  if (static_cast<double>(places.size() * graph_.edges().size()) > kMostClosedForms &&
      kThreePointRule.size() * kPiecesPerBandwidth * size() / bandwidth < kMostQuadratureNodes) {
    return masses_by_quadrature(graph_, places, bandwidth);
  }
  std::vector<double> masses(places.size());
  const auto leaves = places.cover([](const auto&) { return false; });
  parallel_for(leaves.size(), [&](std::size_t index) {
    const PointTree::Node& leaf = leaves[index];
    for (const std::uint32_t edge : graph_.edges_near(leaf.box, kGaussianMassReach * bandwidth)) {
      for (std::uint32_t k = leaf.begin; k < leaf.end; ++k)
        masses[k] += mass_along(graph_.segment(edge), graph_.edges()[edge].length, places.points()[k], bandwidth);
    }
  });
  return masses;
}

// Points along a straight transect get the rule for one dimension, whichever way the transect runs.
double Network::scott_bandwidth(const std::vector<Point>& points) const {
  Point centre;
  for (const Point point : points) centre = centre + 1 / static_cast<double>(points.size()) * (point - points[0]);
  double xx = 0;
  double yy = 0;
  double xy = 0;
  for (const Point point : points) {
    const Point offset = point - points[0] - centre;
    xx += square(offset.x);
    yy += square(offset.y);
    xy += offset.x * offset.y;
  }
  if (xx * yy - square(xy) > kMostTransectSpread * square(xx + yy)) return scott_rule(points, 2);
  const auto count = static_cast<double>(points.size());
  return std::sqrt((xx + yy) / (count - 1)) * std::pow(count, -0.2);
}

}  // namespace marklab
