#include "core/engine/pairs/smoothed_pairs.hpp"

#include <numbers>
#include <numeric>

#include "core/base/error.hpp"
#include "core/base/moments.hpp"
#include "core/base/parallel.hpp"
#include "core/base/stage_timer.hpp"
#include "core/base/text.hpp"

namespace marklab {
namespace {

// The binned tiles are kept in memory up to this many pairs. A pair takes up to 40 bytes, so that is 160 MB.
constexpr std::uint64_t kMostPairsBinned = 4'000'000;

// The longest pair may span this many bandwidths of the Gaussian. At this limit kMostBins still allows nine bins from
// one node to the next, which is the most that a first attempt uses.
constexpr double kMostBandwidths = 20'000;

// The Gaussian's bins are never narrowed beyond these limits, even if the splines then miss their tolerance. Every term
// needs a row of sums for each occupied bin, so the limits bound the memory.
constexpr double kMostBins = 400'000;
constexpr double kMostBinsPerNode = 256;

// The first attempt at binning has this many bins from one node to the next. Too few cost another attempt, and too many
// cost time in every labelling.
constexpr double kFirstQuadraticBinsPerNode = 8;
constexpr double kFirstCubicBinsPerNode = 4;

// A further attempt divides this length, in bandwidths, by the widest bin allowed. It is 4% more than the spacing of
// the nodes, because the allowed width is an estimate that shifts a little with the bins.
constexpr double kPaddedNodeSpacing = 0.52;

// These relative costs decide between quadratic and cubic splines. A pair costs more with cubics. A bin is smoothed
// once, and its sums are updated once for each tile. Either choice meets the tolerance, so a poor one only costs time.
constexpr int kQuadraticPairCost = 8;
constexpr int kCubicPairCost = 12;
constexpr double kBinCost = 50;
constexpr double kBinCostPerTile = 25;

// The Gaussian's tail is cut off where it gives this many times less than the least sum at a defined distance. Single
// precision could not show the difference.
constexpr double kNegligibleTailRatio = 1e7;

// Each tile has totals of its own until they are added up, in the order of the tiles. Taking this many tiles for each
// thread at a time keeps the threads busy and bounds the memory of the totals.
constexpr std::size_t kTilesBinnedPerThread = 8;

DistanceSummary distances_within(const PairSearch& search, double r_max) {
  DistanceSummary summary = summarise_distances(distances_in(search), r_max);
  if (summary.pairs == 0) {
    fail<Untestable>("no pair of points is within r_max = {}. Raise r_max, or check the window", rounded(r_max));
  }
  return summary;
}

/// Returns how many bandwidths out the Gaussian must be followed. Beyond that, even the heaviest spline is negligible
/// beside the lightest pair at kDefinedWithinBandwidths.
double gaussian_reach(const std::vector<std::vector<double>>& moments) {
  const std::vector<double>& counts = moments.back();
  double ratio = 1;
  for (const auto& weights : moments) {
    double least = kInfinity;
    double most = 0;
    for (std::size_t k = 0; k < weights.size(); ++k) {
      // A pair that barely touches a spline gives it a tiny weight. Dividing by the count recovers the pair's weight.
      if (counts[k] > 0) least = std::min(least, weights[k] / std::min(counts[k], 1.0));
      most = std::max(most, weights[k]);
    }
    ratio = std::max(ratio, most / least);
  }
  return std::sqrt(square(kDefinedWithinBandwidths) + 2 * std::log(ratio * kNegligibleTailRatio));
}

struct SplineChoice {
  std::size_t order;
  double bins_per_node;  ///< The number of bins from one node to the next, which is half a bandwidth.
};

}  // namespace

std::vector<double> distance_grid(double r_max, std::size_t count) {
  std::vector<double> r(count, r_max);
  for (std::size_t k = 0; k + 1 < count; ++k) r[k] = r_max * static_cast<double>(k) / static_cast<double>(count - 1);
  return r;
}

SmoothedPairs::SmoothedPairs(std::unique_ptr<PairSearch> search, std::vector<double> r, const FunctionPlan& plan,
                             PointFactors factors)
    : r_(std::move(r)),
      search_(std::move(search)),
      distances_(distances_within(*search_, r_.back())),
      bandwidth_(plan.smoothing_bandwidth.value_or(distances_.nrd0)),
      weigh_(search_->weigher(plan.correction, distances_.longest)),
      factors_(std::move(factors)) {
  // The pairs may be binned more than once, so the edge weights of a small pattern are found once and kept.
  std::vector<EdgeWeightedTile> weighted_tiles(tile_count() <= kMostTilesKept ? tile_count() : 0);
  parallel_for(weighted_tiles.size(), [&](std::size_t k) { weighted_tiles[k] = weigh_(k); });
  if (plan.smoothing != Smoothing::kGaussian) bins_ = DistanceBins::cut_at_edges(r_, plan.smoothing, bandwidth_);
  prepare_smoothing(plan.smoothing == Smoothing::kGaussian ? bin_for_gaussian(weighted_tiles) : bin_all(weighted_tiles),
                    plan.smoothing);
  for (std::size_t k = 0; k < bins_.order(); ++k) {
    for (std::size_t w = 0; w < weightings(); ++w) channel_rows_.push_back(w * sum_rows() / weightings() + k);
  }
  for (const auto& tile : kept_tiles_) assign_rows(*tile);
}

// Chooses the splines and bins the pairs with them. Quadratics cost less for each pair, and cubics need fewer bins.
// Both need narrower bins where a sum rests on the kernel's far tail. That shows only once the pairs are binned, so the
// pairs are binned again until the bins are narrow enough.
SmoothedPairs::Moments SmoothedPairs::bin_for_gaussian(std::span<const EdgeWeightedTile> weighted_tiles) {
  const double bandwidths = distances_.longest / bandwidth_;
  if (bandwidths > kMostBandwidths) {
    fail<Untestable>("the smoothing bandwidth {} is under 1/{} of the longest pair. Set a wider smoothing_bandwidth",
                     rounded(bandwidth_), kMostBandwidths);
  }
  const double finest = std::min(kMostBinsPerNode, std::floor(kMostBins / (2 * bandwidths + 1)));
  const auto pairs = static_cast<double>(pair_count());
  const auto cost = [&](SplineChoice choice) {
    const double bins = std::min(2 * bandwidths * choice.bins_per_node, 2 * pairs);
    return choice.bins_per_node > finest ? kInfinity
                                         : pairs * (choice.order == 3 ? kQuadraticPairCost : kCubicPairCost) +
                                               bins * (kBinCost + kBinCostPerTile * static_cast<double>(tile_count()));
  };
  const auto cheaper = [&](SplineChoice quadratic, SplineChoice cubic) {
    return cost(quadratic) < cost(cubic) ? quadratic : cubic;
  };
  // A second attempt is expensive for a pattern of several tiles, so its first attempt has narrower bins.
  const double spare = tile_count() > 1 ? 1 : 0;
  for (SplineChoice choice = cheaper({.order = 3, .bins_per_node = kFirstQuadraticBinsPerNode + spare},
                                     {.order = 4, .bins_per_node = kFirstCubicBinsPerNode});
       ;) {
    bins_ = DistanceBins::equal(bandwidth_ / (2 * choice.bins_per_node), distances_.longest, choice.order);
    Moments moments = bin_all(weighted_tiles);
    const SmoothingProblem problem{.smoothing = Smoothing::kGaussian,
                                   .bandwidth = bandwidth_,
                                   .r = r_,
                                   .bins = bins_,
                                   .occupied = occupied_,
                                   .reach = gaussian_reach(moments)};
    const auto widest = widest_bins(problem, moments);
    if (0.5 / choice.bins_per_node <= widest.at(choice.order - 3) ||
        (choice.order == 4 && choice.bins_per_node >= finest))
      return moments;
    const SplineChoice cubic{.order = 4, .bins_per_node = std::min(finest, std::ceil(kPaddedNodeSpacing / widest[1]))};
    choice = choice.order == 4
                 ? cubic
                 : cheaper({.order = 3, .bins_per_node = std::ceil(kPaddedNodeSpacing / widest[0])}, cubic);
  }
}

// Bins every tile with the current bins, and keeps the binned tiles if the pairs are few enough. If `weighted_tiles` is
// empty, the edge weights are found afresh.
SmoothedPairs::Moments SmoothedPairs::bin_all(std::span<const EdgeWeightedTile> weighted_tiles) {
  kept_tiles_.assign(pair_count() <= kMostPairsBinned ? tile_count() : 0, nullptr);
  BinTotals totals;
  const std::size_t tiles_at_once = kTilesBinnedPerThread * current_threads();
  for (std::size_t start = 0; start < tile_count(); start += tiles_at_once) {
    std::vector<BinTotals> parts(std::min(tiles_at_once, tile_count() - start));
    parallel_for(parts.size(), [&](std::size_t k) {
      BinnedPairs* kept =
          kept_tiles_.empty() ? nullptr : (kept_tiles_[start + k] = std::make_shared<BinnedPairs>()).get();
      if (weighted_tiles.empty()) return bin_pairs(weigh_(start + k), factors_, bins_, false, &parts[k], kept);
      bin_pairs(weighted_tiles[start + k], factors_, bins_, false, &parts[k], kept);
    });
    for (const BinTotals& part : parts) totals.add(part);
  }
  effective_pairs_.clear();
  for (std::size_t w = 0; w < weightings(); ++w) {
    effective_pairs_.push_back(square(std::accumulate(totals.moments[w].begin(), totals.moments[w].end(), 0.0)) /
                               totals.squared_weights[w]);
  }
  return take_occupied(totals);
}

// Lists the occupied bins or splines, and returns the totals without the empty bins. A spline gathers the totals of all
// the bins that it spans.
SmoothedPairs::Moments SmoothedPairs::take_occupied(const BinTotals& totals) {
  const std::size_t order = bins_.order();
  occupied_.clear();
  Moments moments(totals.moments.size());
  for (std::uint32_t bin = 0; bin < bins_.size(); ++bin) {
    const double* counts = totals.moments.back().data() + bin * order;
    if (std::accumulate(counts, counts + order, 0.0) == 0) continue;
    for (std::uint32_t next = bin; next < bin + order / bins_.stride(); ++next) {
      if (occupied_.empty() || occupied_.back() < next) occupied_.push_back(next);
    }
    for (std::size_t w = 0; w < moments.size(); ++w) {
      moments[w].resize(occupied_.size() * bins_.stride());
      for (std::size_t k = 0; k < order; ++k)
        moments[w][moments[w].size() - order + k] += totals.moments[w][bin * order + k];
    }
  }
  return moments;
}

void SmoothedPairs::prepare_smoothing(const Moments& moments, Smoothing smoothing) {
  const bool gaussian = smoothing == Smoothing::kGaussian;
  const auto stages = smoothing_stages({.smoothing = smoothing,
                                        .bandwidth = bandwidth_,
                                        .r = r_,
                                        .bins = bins_,
                                        .occupied = occupied_,
                                        .reach = gaussian ? gaussian_reach(moments) : 0});
  denominators_ = moments;
  for (auto& sums : denominators_) {
    for (const SparseRows& stage : stages) sums = stage.times(sums);
  }

  // A curve is defined where the unweighted sum of the kernel exceeds a least value. For the Gaussian that is the value
  // of one pair at kDefinedWithinBandwidths. A pair at the very end of Epanechnikov's kernel must not count by
  // rounding.
  const double least_gaussian_sum = std::exp(-square(kDefinedWithinBandwidths) / 2) / std::sqrt(2 * std::numbers::pi);
  const double least_compact_sum = smoothing == Smoothing::kEpanechnikov ? kDistanceSlack : 0;
  const double least_sum = gaussian ? least_gaussian_sum : least_compact_sum;
  for (std::size_t k = 0; k < r_.size(); ++k) {
    if (denominators_.back()[k] > least_sum / bandwidth_) defined_.push_back(k);
  }
  if (defined_.empty()) {
    fail<Untestable>("no pair is near any of the distances. Raise r_count or smoothing_bandwidth");
  }
  for (std::size_t w = 0; w < weightings(); ++w) add_bands(stages, moments[w]);
}

// Appends the next weighting's stages in single precision. Every stage is scaled to give weighted means, which stay
// within the range of a float whatever the weights are.
void SmoothedPairs::add_bands(const std::vector<SparseRows>& stages, const std::vector<double>& moments) {
  const std::vector<double>& denominator = denominators_[bands_.size()];
  auto& bands = bands_.emplace_back();
  if (stages.size() == 1) {
    bands.push_back(stages[0].to_band(defined_, denominator, moments, false));
    return;
  }
  const auto sizes = stages[0].magnitudes(moments);
  simd::BandMatrix last = stages[1].to_band(defined_, denominator, sizes, true);
  // The nodes at either end that no defined distance uses are dropped. On a lattice, that may be most of them.
  std::size_t first = sizes.size();
  std::size_t end = 0;
  for (const auto& strip : last.strips) {
    first = std::min(first, strip.first_column);
    end = std::max(end, strip.first_column + strip.columns);
  }
  for (auto& strip : last.strips) strip.first_column -= first;
  std::vector<std::size_t> nodes(end - first);
  std::iota(nodes.begin(), nodes.end(), first);
  bands.push_back(stages[0].to_band(nodes, sizes, moments, false));
  bands.push_back(std::move(last));
}

// Replaces each run's bin by the first of the bin's rows of sums.
void SmoothedPairs::assign_rows(BinnedPairs& tile) const {
  std::size_t slot = 0;
  for (simd::Run& run : tile.runs) {
    while (occupied_[slot] < run.row) ++slot;
    run.row = slot * bins_.stride();
  }
}

std::shared_ptr<const BinnedPairs> SmoothedPairs::tile(std::size_t index, bool ordered) const {
  if (keeps_tiles(ordered)) return kept_tiles_[index];
  const StageTimer timer(Stage::kPairs);
  auto binned = std::make_shared<BinnedPairs>();
  bin_pairs(weigh_(index), factors_, bins_, ordered, nullptr, binned.get());
  assign_rows(*binned);
  return binned;
}

void SmoothedPairs::add_pairs(const BinnedPairs& tile, const simd::Term& term, const float* table, float* sums) const {
  if (tile.runs.empty()) return;
  // The profile counts one multiply-add for each channel, and one for the term.
  const std::size_t work = std::size_t{tile.runs.back().end} * (channel_rows_.size() + 1) * simd::kLanes;
  const StageTimer timer(Stage::kPairLoop, static_cast<double>(work));
  simd::sum_pairs(view_of(tile), term, table, sums);
}

void SmoothedPairs::take_means(std::size_t weighting, const float* sums, float* means) const {
  const StageTimer timer(Stage::kSmooth);
  simd::multiply(first_stage(weighting), {sums + channel_rows_[weighting] * simd::kLanes}, means, simd::kLanes);
}

}  // namespace marklab
