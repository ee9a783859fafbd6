#include "core/engine/pairs/binned_pairs.hpp"

#include <utility>

#include "core/base/moments.hpp"

namespace marklab {
namespace {

using simd::kLongestRun;

/// Cuts each bin into runs of at most kLongestRun pairs, and returns the index at which each bin's pairs start. Each
/// pair takes `copies` places.
std::vector<std::uint32_t> lay_out(const ClosePairs& pairs, const DistanceBins& bins, std::uint32_t copies,
                                   BinnedPairs& binned) {
  std::vector<std::uint32_t> starts(bins.size());
  for (const ClosePair& pair : pairs) starts[bins.locate(pair.distance).bin] += copies;
  std::uint32_t start = 0;
  for (std::uint32_t bin = 0; bin < bins.size(); ++bin) {
    const std::uint32_t count = std::exchange(starts[bin], start);
    for (std::uint32_t done = 0; done < count; done += kLongestRun) {
      binned.runs.push_back({start + std::min(done + kLongestRun, count), bin});
    }
    binned.most_runs_in_a_bin = std::max<std::size_t>(binned.most_runs_in_a_bin, count / kLongestRun + 1);
    start += count;
  }
  return starts;
}

/// Does the work of bin_pairs, with the lengths of the inner loops known to the compiler.
template <std::size_t Order, std::size_t Weightings>
void bin_with(const EdgeWeightedTile& tile, const PointFactors& point_factors, const DistanceBins& bins, bool ordered,
              BinTotals* totals, BinnedPairs* binned) {
  const ClosePairs& pairs = *tile.pairs;
  // Some edge corrections list a pair once from each end, so the tile holds ordered pairs already.
  const bool one_way = !tile.edges.empty() && tile.edges[0].backward == 0;
  const double ends = one_way ? 1 : 2;
  ordered = ordered && !one_way;
  std::vector<std::uint32_t> next;
  if (binned != nullptr) {
    const std::uint32_t copies = ordered ? 2 : 1;
    next = lay_out(pairs, bins, copies, *binned);
    // The kernels read a little beyond the last pair, so both arrays are padded with zeros.
    binned->pairs = Buffer<simd::RowPair>(copies * pairs.size() + simd::kLookAhead);
    std::fill_n(binned->pairs.data() + copies * pairs.size(), simd::kLookAhead, simd::RowPair{});
    binned->weights = Buffer<float>(copies * pairs.size() * Order * Weightings + simd::kMostChannels);
    std::fill_n(binned->weights.data() + copies * pairs.size() * Order * Weightings, simd::kMostChannels, 0.F);
  }
  if (totals != nullptr) totals->moments.assign(Weightings + 1, std::vector<double>(bins.size() * Order));
  std::array<double, Weightings> squares{};

  for (std::size_t index = 0; index < pairs.size(); ++index) {
    const ClosePair& pair = pairs[index];
    const DistanceBins::Place place = bins.locate(pair.distance);
    const auto basis = bins.basis<Order>(place.fraction);
    const EdgeWeight edge = tile.edges.empty() ? EdgeWeight() : tile.edges[index];
    const double both_ways = edge.forward + edge.backward;
    std::array<double, Weightings> factors{};
    for (std::size_t w = 0; w < Weightings; ++w) {
      factors[w] = point_factors[w][pair.first] * point_factors[w][pair.second];
      squares[w] += square(both_ways * factors[w]);
    }
    for (std::size_t w = 0; totals != nullptr && w <= Weightings; ++w) {
      double* moments = totals->moments[w].data() + place.bin * Order;
      const double weight = w < Weightings ? both_ways * factors[w] : ends;
      for (std::size_t k = 0; k < Order; ++k) moments[k] += weight * basis[k];
    }
    if (binned == nullptr) continue;
    const auto list = [&](std::uint32_t from, std::uint32_t to, double edge_weight) {
      const std::size_t slot = next[place.bin]++;
      constexpr std::uint32_t kRow = simd::kLanes;
      binned->pairs[slot] = {from * kRow, to * kRow};
      float* out = binned->weights.data() + slot * Order * Weightings;
      for (const double term : basis) {
        for (const double factor : factors) *out++ = static_cast<float>(edge_weight * factor * term);
      }
    };
    list(pair.first, pair.second, ordered ? edge.forward : both_ways);
    if (ordered) list(pair.second, pair.first, edge.backward);
  }
  for (double& sum : squares) sum *= 2 / ends;
  if (totals != nullptr) totals->squared_weights.assign(squares.begin(), squares.end());
}

template <std::size_t Order>
constexpr auto binner(std::size_t weightings) {
  return weightings == 1 ? bin_with<Order, 1> : bin_with<Order, 2>;
}

}  // namespace

void BinTotals::add(const BinTotals& other) {
  if (moments.empty()) {
    *this = other;
    return;
  }
  for (std::size_t w = 0; w < moments.size(); ++w) {
    for (std::size_t k = 0; k < moments[w].size(); ++k) moments[w][k] += other.moments[w][k];
  }
  for (std::size_t w = 0; w < squared_weights.size(); ++w) squared_weights[w] += other.squared_weights[w];
}

void bin_pairs(const EdgeWeightedTile& tile, const PointFactors& point_factors, const DistanceBins& bins, bool ordered,
               BinTotals* totals, BinnedPairs* binned) {
  const std::size_t weightings = point_factors.size();
  const auto bin = bins.order() == 1   ? binner<1>(weightings)
                   : bins.order() == 3 ? binner<3>(weightings)
                                       : binner<4>(weightings);
  bin(tile, point_factors, bins, ordered, totals, binned);
}

}  // namespace marklab
