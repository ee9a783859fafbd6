// This is the Voronoi estimate of the intensity in a window: the inverse of the area of the cell in which a place lies.
// It is smoothed by averaging over randomly thinned samples of the points.

#include "core/base/parallel.hpp"
#include "core/geometry/point_tree.hpp"
#include "core/space/plane/window.hpp"

namespace marklab {
namespace {

/// A cell counts as at least this share of the window, so that rounding cannot make an intensity infinite or negative.
constexpr double kLeastVoronoiCellShare = 1e-15;

/// Only this many estimates for each thread are held at once, which bounds the memory and keeps the threads busy.
constexpr std::size_t kEstimatesPerThread = 2;

/// Returns the area that a site's Voronoi cell shares with the window.
double cell_area(const PointTree& sites, std::uint32_t self, const Window& window) {
  const Point centre = sites.points()[self];
  Ring cell = window.box().corners();
  // A site cuts the cell only if it is nearer than twice the farthest vertex.
  double squared_reach = kInfinity;
  sites.search(centre, [&](std::uint32_t other) {
    const Point offset = sites.points()[other] - centre;
    const Point middle = centre + 0.5 * offset;
    if (std::any_of(cell.begin(), cell.end(), [&](Point p) { return dot(p - middle, offset) > 0; })) {
      cell = clip(cell, middle, offset);
      squared_reach = 0;
      for (const Point p : cell) squared_reach = std::max(squared_reach, 4 * squared_length(p - centre));
    }
    return squared_reach;
  });
  const double area = window.is_rectangle() ? signed_area(cell) : window.area_within(cell);
  return std::max(area, kLeastVoronoiCellShare * window.size());
}

/// Returns the estimate at the targets from one sample, which keeps each point with the chance `retention`. An empty
/// sample gives a flat estimate.
std::vector<double> thinned_estimate(std::span<const Point> targets, std::span<const Point> points,
                                     const Window& window, double retention, RandomStream stream) {
  std::vector<Point> kept;
  std::copy_if(points.begin(), points.end(), std::back_inserter(kept),
               [&](Point) { return stream.uniform() < retention; });
  const auto count = static_cast<double>(points.size());
  std::vector<double> estimate(targets.size(), count / window.size());
  if (kept.empty()) return estimate;

  // Coincident points share one cell.
  std::sort(kept.begin(), kept.end());
  std::vector<Point> places;
  std::vector<double> mass;
  for (const Point p : kept) {
    if (places.empty() || places.back() != p) {
      places.push_back(p);
      mass.push_back(0);
    }
    mass.back() += count / static_cast<double>(kept.size());
  }
  const PointTree sites(places);
  std::vector<double> density = sites.to_tree_order(mass);
  for (std::uint32_t k = 0; k < sites.size(); ++k) density[k] /= cell_area(sites, k, window);
  for (std::size_t k = 0; k < targets.size(); ++k) estimate[k] = density[sites.nearest(targets[k])];
  return estimate;
}

}  // namespace

// Each thinned sample is scaled to the full number of points, so that the estimate integrates to that number exactly.
std::vector<double> Window::voronoi_intensity(std::span<const Point> targets, std::span<const Point> points,
                                              const VoronoiIntensity& plan, const RandomStream& stream) const {
  const std::size_t repeats = plan.repeats;
  std::vector<double> average(targets.size());
  const std::size_t at_once = kEstimatesPerThread * current_threads();
  for (std::size_t start = 0; start < repeats; start += at_once) {
    std::vector<std::vector<double>> estimates(std::min(at_once, repeats - start));
    parallel_for(estimates.size(), [&](std::size_t k) {
      estimates[k] = thinned_estimate(targets, points, *this, plan.retention, stream.child(start + k));
    });
    for (const auto& estimate : estimates) {
      for (std::size_t k = 0; k < average.size(); ++k) average[k] += estimate[k] / static_cast<double>(repeats);
    }
  }
  return average;
}

}  // namespace marklab
