#include "core/intensity/intensity.hpp"

#include <algorithm>

#include "core/base/error.hpp"
#include "core/base/stage_timer.hpp"
#include "core/intensity/kernel_sum.hpp"
#include "core/intensity/surface.hpp"

namespace marklab {
namespace {

/// A kernel estimate is at least this share of the mean density. A point with no neighbour in reach then still has a
/// finite weight.
constexpr double kLeastShareOfDensity = 1e-20;

/// If the intensity varied by a larger factor, the weights of the pairs might not fit single precision.
constexpr double kWidestRatio = 1e28;

void divide_by_mass(std::vector<double>& values, const PointTree& places, const Space& space, double bandwidth) {
  const auto masses = space.kernel_masses(places, bandwidth);
  for (std::size_t k = 0; k < values.size(); ++k) values[k] /= masses[k];
}

}  // namespace

std::vector<double> kernel_intensity(const PointTree& targets, const PointTree& points, const Space& space,
                                     double bandwidth, IntensityEdge edge, bool leave_one_out) {
  std::vector<double> weights(points.size(), 1 / kernel_volume(bandwidth, space.kind().axes));
  if (edge == IntensityEdge::kJonesDiggle) divide_by_mass(weights, points, space, bandwidth);
  auto values = kernel_sum(targets, points, weights, bandwidth, leave_one_out);
  if (edge == IntensityEdge::kUniform) divide_by_mass(values, targets, space, bandwidth);
  for (double& value : values)
    value = std::max(value, kLeastShareOfDensity * static_cast<double>(points.size()) / space.size());
  return values;
}

Intensity estimate_intensity(const SortedPattern& pattern, const IntensityPlan& plan, const RandomStream& stream) {
  const StageTimer timer(Stage::kIntensity);
  const PointTree& tree = pattern.tree();
  Intensity result;
  if (const auto* kernel = std::get_if<KernelIntensity>(&plan)) {
    result.bandwidth = select_bandwidth(tree, pattern.space(), kernel->bandwidth);
    result.values =
        kernel_intensity(tree, tree, pattern.space(), result.bandwidth.value, kernel->edge, kernel->leave_one_out);
  } else if (const auto* voronoi = std::get_if<VoronoiIntensity>(&plan)) {
    result.values = pattern.space().voronoi_intensity(tree.points(), tree.points(), *voronoi, stream.child("voronoi"));
  } else if (std::holds_alternative<ModelIntensity>(plan)) {
    const auto surface = SurfaceSource(pattern.given(), plan).fit(tree.points());
    result.coefficients = surface->coefficients;
    for (const Point point : tree.points()) result.values.push_back(surface->at(point));
  } else {
    result.values = pattern.given_intensity();
    if (result.values.size() != tree.size()) fail("the intensity needs one value for each point");
  }
  require_usable_intensity(result.values);
  return result;
}

void require_usable_intensity(std::span<const double> values) {
  for (const double value : values) {
    if (!(value > 0 && value < kInfinity)) fail<Untestable>("the intensity is not a positive number at every point");
  }
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  if (*most > kWidestRatio * *least) fail<Untestable>("the intensity varies by a factor of more than 1e28");
}

std::vector<double> intensity_elsewhere(const SortedPoints& targets, const SortedPattern& pattern,
                                        const IntensityPlan& plan, double bandwidth, const RandomStream& stream) {
  const Space& space = pattern.space();
  if (const auto* kernel = std::get_if<KernelIntensity>(&plan))
    return kernel_intensity(targets.tree(), pattern.tree(), space, bandwidth, kernel->edge, false);
  if (const auto* voronoi = std::get_if<VoronoiIntensity>(&plan))
    return space.voronoi_intensity(targets.points(), pattern.points(), *voronoi, stream.child("voronoi"));
  if (!has_surface(pattern.given(), plan)) return {};
  const auto surface = SurfaceSource(pattern.given(), plan).fit(pattern.points());
  std::vector<double> values(targets.size());
  std::transform(targets.points().begin(), targets.points().end(), values.begin(), surface->at);
  return values;
}

}  // namespace marklab
