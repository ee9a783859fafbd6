#include "core/intensity/maps.hpp"

#include <algorithm>
#include <tuple>

#include "core/base/error.hpp"
#include "core/intensity/intensity.hpp"
#include "core/intensity/kernel_sum.hpp"

namespace marklab {
namespace {

/// `total` is the sum of the points' kernels at each target. It and the returned map match `targets.points()`.
MarkMap smooth_marks(const Marks& marks, const PointTree& targets, const SortedPoints& pattern,
                     const std::vector<double>& total, double bandwidth) {
  // One kernel has fallen to this value at about eight bandwidths. A smaller total comes only from the far tails, which
  // kernel_sum cuts off.
  constexpr double kLeastTotal = 1e-14;
  const PointTree& points = pattern.tree();
  const auto values = pattern.sorted(marks.values);
  const double least = *std::min_element(values.begin(), values.end());
  const double centre = mean(values);
  // kernel_sum takes no negative weights, so the least value is subtracted here and added again below.
  std::vector<double> excess;
  std::vector<double> squares;
  for (const double value : values) {
    excess.push_back(value - least);
    squares.push_back(square(value - centre));
  }
  MarkMap map{marks.name, kernel_sum(targets, points, excess, bandwidth),
              kernel_sum(targets, points, squares, bandwidth)};
  for (std::size_t k = 0; k < total.size(); ++k) {
    const bool in_reach = total[k] > kLeastTotal;
    map.mean[k] = in_reach ? least + map.mean[k] / total[k] : kNaN;
    map.variance[k] = in_reach ? std::max(0.0, map.variance[k] / total[k] - square(map.mean[k] - centre)) : kNaN;
  }
  return map;
}

}  // namespace

Maps make_maps(const Pattern& pattern, const IntensityPlan& intensity, const BandwidthPlan& bandwidth,
               std::optional<MapPlaces> where, const RandomStream& stream) {
  if (pattern.points.size() < 2) fail<Untestable>("maps need at least two points");
  const Space& space = *pattern.space;

  const SortedPattern sorted(pattern);
  const PointTree& points = sorted.tree();
  Maps maps{.places = pattern.points,
            .axes = space.kind().axes,
            .bandwidth = select_bandwidth(points, space, bandwidth).value};
  if (where) std::tie(maps.places, maps.grid) = std::pair(std::move(where->places), where->raster);
  std::vector<Point> inside;
  std::vector<std::size_t> place_of;
  for (std::size_t k = 0; k < maps.places.size(); ++k) {
    if (maps.grid && !space.contains(maps.places[k])) continue;
    inside.push_back(maps.places[k]);
    place_of.push_back(k);
  }
  const SortedPoints sorted_inside(space, inside);
  const PointTree& targets = sorted_inside.tree();
  const auto at_places = [&](const std::vector<double>& values) {
    std::vector<double> placed(maps.places.size(), kNaN);
    for (std::size_t k = 0; k < values.size(); ++k) placed[place_of[sorted_inside.given_index(k)]] = values[k];
    return placed;
  };

  maps.intensity = where ? at_places(intensity_elsewhere(sorted_inside, sorted, intensity, maps.bandwidth, stream))
                         : sorted.in_given_order(estimate_intensity(sorted, intensity, stream).values);
  const auto total = kernel_sum(targets, points, std::vector(points.size(), 1.0), maps.bandwidth);
  for (const Marks& marks : pattern.marks) {
    if (marks.is_categorical() || marks.values.empty()) continue;
    const MarkMap map = smooth_marks(marks, targets, sorted, total, maps.bandwidth);
    maps.marks.push_back({map.name, at_places(map.mean), at_places(map.variance)});
  }
  return maps;
}

}  // namespace marklab
