#include "inference/local/neighbour_lists.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/moments.hpp"
#include "core/base/parallel.hpp"
#include "core/engine/pairs/distance_bins.hpp"

namespace marklab {
namespace {

/// Sorting one point's list is cheap, so a parallel task sorts this many.
constexpr std::size_t kListsPerTask = 64;

/// Under Gaussian smoothing, a curve is defined where the neighbours count for more than one neighbour would at this
/// many bandwidths. The curve of a whole pattern has the same rule.
constexpr double kNearInBandwidths = 3;

/// A neighbour that weighs this many times less than another is lost in single precision.
constexpr double kNegligibleWeightRatio = 1e7;

/// The smoothing kernel about one distance, at consecutive neighbours from `first` on.
struct KernelRow {
  std::size_t first;
  std::vector<double> values;
};

simd::BandMatrix weighted_means(const std::vector<KernelRow>& rows, const std::vector<double>& weights) {
  simd::BandMatrix matrix{.rows = rows.size()};
  for (std::size_t start = 0; start < rows.size(); start += simd::kBandRows) {
    const std::size_t end = std::min(start + simd::kBandRows, rows.size());
    const std::size_t first = rows[start].first;
    const std::size_t columns = rows[end - 1].first + rows[end - 1].values.size() - first;
    const std::size_t offset = matrix.entries.size();
    matrix.strips.push_back({first, columns, offset});
    matrix.entries.resize(offset + columns * simd::kBandRows);
    for (std::size_t k = start; k < end; ++k) {
      const KernelRow& row = rows[k];
      double total = 0;
      for (std::size_t j = 0; j < row.values.size(); ++j) total += row.values[j] * weights[row.first + j];
      for (std::size_t j = 0; j < row.values.size(); ++j)
        matrix.entries[offset + (row.first + j - first) * simd::kBandRows + k - start] =
            static_cast<float>(row.values[j] * weights[row.first + j] / total);
    }
  }
  return matrix;
}

}  // namespace

std::vector<std::vector<Neighbour>> list_neighbours(const PairSearch& search, std::size_t points, Correction correction,
                                                    double longest) {
  std::vector<std::vector<Neighbour>> lists(points);
  const auto weigh = search.weigher(correction, longest);
  for (std::size_t tile = 0; tile < search.tile_count(); ++tile) {
    const EdgeWeightedTile weighed = weigh(tile);
    for (std::size_t k = 0; k < weighed.pairs->size(); ++k) {
      const ClosePair& pair = (*weighed.pairs)[k];
      const EdgeWeight edge = weighed.edges.empty() ? EdgeWeight() : weighed.edges[k];
      lists[pair.first].push_back({pair.distance, static_cast<float>(edge.forward), pair.second});
      if (edge.backward > 0)
        lists[pair.second].push_back({pair.distance, static_cast<float>(edge.backward), pair.first});
    }
  }
  parallel_batches(points, kListsPerTask, [&](std::size_t point) {
    std::stable_sort(lists[point].begin(), lists[point].end(),
                     [](const Neighbour& a, const Neighbour& b) { return a.distance < b.distance; });
  });
  return lists;
}

LocalSmoother::LocalSmoother(std::span<const Neighbour> neighbours, const std::vector<std::vector<double>>& factors,
                             std::span<const double> r, Smoothing smoothing, double bandwidth) {
  if (neighbours.empty()) return;
  std::vector<std::vector<double>> weights;
  double ratio = 1;
  for (const auto& of_points : factors) {
    auto& own = weights.emplace_back();
    for (const Neighbour& neighbour : neighbours) own.push_back(neighbour.edge_weight * of_points[neighbour.point]);
    ratio = std::max(ratio, *std::max_element(own.begin(), own.end()) / *std::min_element(own.begin(), own.end()));
  }
  const bool is_gaussian = smoothing == Smoothing::kGaussian;
  const bool is_cumulative = smoothing == Smoothing::kCumulative;
  const double slack = smoothing == Smoothing::kEpanechnikov ? 0 : kDistanceSlack * r.back();
  // Beyond this reach, the heaviest neighbour cannot matter beside the lightest neighbour at kNearInBandwidths.
  const double reach =
      slack + (is_gaussian
                   ? bandwidth * std::sqrt(square(kNearInBandwidths) + 2 * std::log(ratio * kNegligibleWeightRatio))
                   : (is_cumulative ? 0 : half_width(smoothing, bandwidth)));
  const double near = is_gaussian ? smoothing_density(smoothing, kNearInBandwidths) : kDistanceSlack;
  std::vector<KernelRow> rows;
  for (std::size_t k = 0, first = 0; k < r.size(); ++k) {
    while (!is_cumulative && first < neighbours.size() && neighbours[first].distance < r[k] - reach) ++first;
    KernelRow row{first};
    double total = 0;
    for (std::size_t j = first; j < neighbours.size() && neighbours[j].distance <= r[k] + reach; ++j)
      total += row.values.emplace_back(
          is_cumulative ? 1 : smoothing_density(smoothing, (neighbours[j].distance - r[k]) / bandwidth));
    if (!(total > near)) continue;
    defined.push_back(k);
    rows.push_back(std::move(row));
  }
  for (const auto& own : weights) means.push_back(weighted_means(rows, own));
}

}  // namespace marklab
