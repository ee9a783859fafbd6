#include "core/points/k_function.hpp"

#include <numbers>
#include <numeric>

#include "core/base/parallel.hpp"
#include "core/base/stage_timer.hpp"
#include "core/engine/scan/pair_scan.hpp"

namespace marklab {
namespace {

/// A list for each part of the pairs, with the weight that the part adds at each step.
using WeightsByPart = std::vector<std::vector<double>>;

WeightsByPart scanned_weights(const Space& space, std::span<const Point> points, const std::vector<double>& factors,
                              const DistanceSteps& steps, Correction correction) {
  const PairScan scan(points, space.kind().axes, steps.reach());
  const EdgeWeigher weigher(space, correction, steps.reach());
  const std::vector<double> own = scan.in_own_order(factors);
  WeightsByPart parts(scan.part_count(), std::vector<double>(steps.size() + 1));
  parallel_for(parts.size(), [&](std::size_t part) {
    NearPoints near{.lists_points = !own.empty()};
    std::vector<std::int32_t> bins;
    double* sums = parts[part].data();
    scan.for_each_batch(part, weigher, near, [&](const NearPoints& batch) {
      bins.resize(batch.distances.size());
      simd::locate_distances(batch.size, batch.distances.data(), steps.scale(), bins.data(), nullptr);
      const double* weights = batch.weights.data();
      if (own.empty()) {
#pragma GCC unroll 4
        for (std::size_t k = 0; k < batch.size; ++k) sums[bins[k]] += weights[k];
        return;
      }
      for (std::size_t k = 0; k < batch.size; ++k)
        sums[bins[k]] += weights[k] * own[batch.centres[k]] * own[batch.other(k)];
    });
    for (double& sum : parts[part]) sum *= 2;  // Each pair counts in both orders.
  });
  return parts;
}

WeightsByPart searched_weights(const Space& space, std::span<const Point> points, const std::vector<double>& factors,
                               const DistanceSteps& steps, Correction correction) {
  const PointTree tree(points);
  const std::vector<double> own = tree.to_tree_order(factors);
  const auto search = space.close_pairs(tree, steps.reach());
  const auto weigh = search->weigher(correction, steps.reach() * (1 + 2 * kDistanceSlack));
  WeightsByPart parts(search->tile_count(), std::vector<double>(steps.size() + 1));
  parallel_for(parts.size(), [&](std::size_t part) {
    const EdgeWeightedTile tile = weigh(part);
    for (std::size_t k = 0; k < tile.pairs->size(); ++k) {
      const ClosePair& pair = (*tile.pairs)[k];
      const EdgeWeight edge = tile.edges.empty() ? EdgeWeight() : tile.edges[k];
      parts[part][steps.first_within(pair.distance)] +=
          (edge.forward + edge.backward) * (own.empty() ? 1 : own[pair.first] * own[pair.second]);
    }
  });
  return parts;
}

}  // namespace

std::vector<double> weights_within(const Space& space, std::span<const Point> points,
                                   const std::vector<double>& intensity, const DistanceSteps& steps,
                                   Correction correction) {
  const StageTimer timer(Stage::kPairs);
  std::vector<double> factors(intensity.size());
  std::transform(intensity.begin(), intensity.end(), factors.begin(), [](double value) { return 1 / value; });
  const auto find = can_scan(space, correction) ? scanned_weights : searched_weights;
  std::vector<double> sums(steps.size());
  for (const auto& part : find(space, points, factors, steps, correction)) {
    for (std::size_t k = 0; k < sums.size(); ++k) sums[k] += part[k];
  }
  std::partial_sum(sums.begin(), sums.end(), sums.begin());
  return sums;
}

std::vector<double> k_function(const Space& space, std::span<const Point> points, const std::vector<double>& intensity,
                               const DistanceSteps& steps, Correction correction) {
  const auto count = static_cast<double>(points.size());
  const double unit = intensity.empty() ? space.size() / (count * (count - 1)) : 1 / space.size();
  std::vector<double> values = weights_within(space, points, intensity, steps, correction);
  for (double& value : values) value *= unit;
  return values;
}

void turn_k_into_l(std::span<double> values, std::size_t axes) {
  using std::numbers::inv_pi;
  if (axes == 3) {
    for (double& value : values) value = std::cbrt(0.75 * inv_pi * value);
  } else {
    for (double& value : values) value = std::sqrt(inv_pi * value);
  }
}

}  // namespace marklab
