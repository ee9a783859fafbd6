#include "core/intensity/intensity.hpp"

#include <numbers>

#include "core/base/error.hpp"
#include "core/base/parallel.hpp"
#include "core/base/stage_timer.hpp"
#include "core/intensity/kernel_sum.hpp"
#include "core/space/plane/voronoi.hpp"

namespace marklab {
namespace {

// Of the mean density. Keeps the weight of a point with no neighbour in reach finite.
constexpr double kFloor = 1e-20;
constexpr double kWidestRatio = 1e28;  // Pair weights must fit single precision.

void divide_by_mass(std::vector<double>& values, const PointTree& places, const Window& window, double bandwidth) {
  parallel_batches(values.size(), window.is_rectangle() ? 4096 : 64,
                   [&](std::size_t k) { values[k] /= window.kernel_mass(places.points()[k], bandwidth); });
}

}  // namespace

std::vector<double> kernel_intensity(const PointTree& targets, const PointTree& points, const Window& window,
                                     double bandwidth, IntensityEdge edge, bool leave_one_out) {
  std::vector<double> weights(points.size(), 1 / (2 * std::numbers::pi * square(bandwidth)));
  if (edge == IntensityEdge::kJonesDiggle) divide_by_mass(weights, points, window, bandwidth);
  auto values = kernel_sum(targets, points, weights, bandwidth, leave_one_out);
  if (edge == IntensityEdge::kUniform) divide_by_mass(values, targets, window, bandwidth);
  for (double& value : values) value = std::max(value, kFloor * static_cast<double>(points.size()) / window.area());
  return values;
}

Intensity intensity_at_points(const Pattern& pattern, const PointTree& tree, const IntensitySettings& settings,
                              const RandomStream& stream) {
  const StageTimer timer(Stage::kIntensity);
  Intensity result;
  if (settings.method == IntensityMethod::kKernel) {
    result.bandwidth = select_bandwidth(tree, pattern.window, settings);
    result.values =
        kernel_intensity(tree, tree, pattern.window, result.bandwidth.value, settings.edge, settings.leave_one_out);
  } else if (settings.method == IntensityMethod::kVoronoi) {
    result.values = voronoi_intensity(tree.points(), tree.points(), pattern.window, settings, stream);
  } else {
    if (pattern.intensity.size() != tree.size()) fail("the intensity needs one value for each point");
    result.values = tree.to_tree_order(pattern.intensity);
  }
  for (const double value : result.values) {
    if (!(value > 0 && value < kInfinity)) fail<Untestable>("the intensity is not a positive number at every point");
  }
  const auto [least, most] = std::minmax_element(result.values.begin(), result.values.end());
  if (*most > kWidestRatio * *least) fail<Untestable>("the intensity varies by a factor of more than 1e28");
  return result;
}

}  // namespace marklab
