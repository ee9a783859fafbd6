#include "core/engine/sums/j_curves.hpp"

#include <atomic>
#include <numeric>

#include "core/base/error.hpp"
#include "core/base/stage_timer.hpp"
#include "core/engine/sums/held_curves.hpp"
#include "core/points/distance_steps.hpp"

namespace marklab {
namespace {

using simd::kLanes;

/// A test function counts as never negative if it falls below 0 by less than this share of its largest value. Its codes
/// are in single precision, so a product with a mark of 0 is not exactly 0.
constexpr double kNegativeByRounding = 1e-5;

/// No factor is below 1/2, so a product of this many cannot vanish in double precision. The curves end where every
/// point has more neighbours than that.
constexpr std::size_t kMostFactors = 1000;

/// The terms of this many neighbours are made at a time, and then fit in the first-level cache.
constexpr std::size_t kNeighboursAtATime = 64;

/// Turns the losses at each step and the final products into log V, in place. V is near 1 at short distances and near 0
/// at long ones, so it is summed from whichever end keeps its digits.
void take_logarithms(std::vector<double>& losses, std::array<double, kLanes> left, double total) {
  std::vector<double> lost = losses;
  for (std::size_t k = kLanes; k < lost.size(); ++k) lost[k] += lost[k - kLanes];
  for (std::size_t k = losses.size(); k-- > 0;) {
    const double loss = losses[k];
    double& own = left[k % kLanes];
    losses[k] = own > total / 2 ? std::log1p(static_cast<float>(-lost[k] / total)) : std::log(own / total);
    own += loss;
  }
}

}  // namespace

JCurves::JCurves(const SortedPoints& pattern, const std::vector<double>& intensity,
                 std::span<const Weighting> weightings, const SmoothedPairs& pairs)
    : distances_(pairs.r().size()), defined_(pairs.defined()) {
  list_neighbours(pattern, pairs);
  for (const Weighting weighting : weightings) {
    auto& ratios = ratios_.emplace_back(pattern.size(), 1.0);
    if (weighting == Weighting::kHomogeneous) continue;
    const double least = *std::min_element(intensity.begin(), intensity.end());
    std::transform(intensity.begin(), intensity.end(), ratios.begin(), [&](double value) { return least / value; });
  }
  std::size_t end = 0;
  for (std::size_t point = 0; point < pattern.size(); ++point) {
    const std::size_t too_many = starts_[point] + kMostFactors;
    end = std::max<std::size_t>(end, too_many < starts_[point + 1] ? neighbours_[too_many].bin : distances_);
  }
  std::erase_if(defined_, [&](std::size_t step) { return step >= end; });
  if (defined_.empty())
    fail<Untestable>("every point has over {} neighbours at the first distance. Lower r_max", kMostFactors);
}

void JCurves::list_neighbours(const SortedPoints& pattern, const SmoothedPairs& pairs) {
  const StageTimer timer(Stage::kPairs);
  require_memory(static_cast<double>(2 * sizeof(simd::NeighbourFactor) * pairs.pair_count()), "Lower r_max");
  const DistanceSteps steps(pairs.r());
  const auto search = pattern.close_pairs(pairs.r().back());
  const auto for_each_pair = [&](const auto& visit) {
    for (std::size_t tile = 0; tile < search->tile_count(); ++tile) {
      const auto found = search->tile(tile);
      std::for_each(found->begin(), found->end(), visit);
    }
  };
  starts_.resize(pattern.size() + 1);
  for_each_pair([&](const ClosePair& pair) {
    ++starts_[pair.first];
    ++starts_[pair.second];
  });
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  neighbours_.resize(starts_.back());
  for_each_pair([&](const ClosePair& pair) {
    const auto bin = static_cast<std::uint32_t>(std::min(steps.first_within(pair.distance), distances_ - 1));
    neighbours_[--starts_[pair.first]] = {pair.second, bin};
    neighbours_[--starts_[pair.second]] = {pair.first, bin};
  });
  parallel_batches(pattern.size(), /*batch=*/256, [&](std::size_t point) {
    std::sort(neighbours_.data() + starts_[point], neighbours_.data() + starts_[point + 1],
              [](auto a, auto b) { return std::tie(a.bin, a.point) < std::tie(b.bin, b.point); });
  });
}

void JCurves::require_suitable(const TestFunction& function) {
  const bool is_plain = !function.distance_mean && function.more.empty() && !function.main.second;
  const TermRange range = is_plain ? range_over_all_pairs(function) : TermRange{-1, 0, 0};
  if (range.least < -kNegativeByRounding * range.most || !(range.mean > 0)) {
    fail<Untestable>(
        "the J version needs a statistic that is never negative, such as variogram, equality, or the correlation of "
        "marks that have one sign");
  }
}

std::vector<std::vector<double>> JCurves::log_means(const Terms& terms) const {
  const StageTimer timer(Stage::kPairLoop);
  const std::size_t weightings = ratios_.size();
  std::vector logs(weightings, std::vector<double>(distances_ * kLanes));
  std::vector<std::array<double, kLanes>> products(weightings);
  std::vector<std::array<double, kLanes>> left(weightings);
  std::array<float, kNeighboursAtATime * kLanes> rows{};
  for (std::size_t point = 0; point + 1 < starts_.size(); ++point) {
    // A product starts at its point's weight, which is in proportion to the inverse of the intensity.
    for (std::size_t w = 0; w < weightings; ++w) products[w].fill(ratios_[w][point]);
    for (std::size_t first = starts_[point]; first < starts_[point + 1]; first += kNeighboursAtATime) {
      const auto some = std::span(neighbours_).subspan(first, std::min(kNeighboursAtATime, starts_[point + 1] - first));
      terms(point, some, rows.data());
      for (std::size_t w = 0; w < weightings; ++w)
        simd::multiply_neighbours(some, rows.data(), ratios_[w].data(), products[w].data(), logs[w].data());
    }
    for (std::size_t w = 0; w < weightings; ++w) {
      for (std::size_t lane = 0; lane < kLanes; ++lane) left[w][lane] += products[w][lane];
    }
  }
  for (std::size_t w = 0; w < weightings; ++w)
    take_logarithms(logs[w], left[w], std::accumulate(ratios_[w].begin(), ratios_[w].end(), 0.0));
  return logs;
}

void JCurves::compute(std::span<const MarkCurve> wanted, const Labellings& labellings, const CurveSink& sink,
                      const Progress& progress) const {
  const std::size_t blocks = lane_blocks(labellings.size());
  const std::size_t table_size = labellings.points() * kLanes;
  require_memory(static_cast<double>(sizeof(float) * (ratios_.size() * defined_.size() * labellings.size() +
                                                      2 * table_size * std::min(blocks, current_threads()))),
                 "Lower permutations or r_count");
  std::atomic<std::size_t> done = 0;
  for (std::size_t curve = 0; curve < wanted.size(); ++curve) {
    const TestFunction& function = wanted[curve].function;
    const TermRange range = range_over_all_pairs(function);
    const auto constant = log_means([&](std::size_t, std::span<const simd::NeighbourFactor> some, float* terms) {
      std::fill_n(terms, some.size() * kLanes, static_cast<float>(range.mean / (2 * range.most)));
    });
    const simd::ScaledTerm scaled{function.main.term, static_cast<float>(function.offset / (2 * range.most)),
                                  static_cast<float>(function.factor / (2 * range.most))};
    std::vector<CurveSet<float>> sets;
    while (sets.size() < ratios_.size()) sets.emplace_back(defined_.size(), labellings.size(), Ties{kTieMargin, 1});
    parallel_for(blocks, [&](std::size_t index) {
      LabellingBlock block(labellings, index * kLanes);
      const Buffer<float> table(table_size);
      wanted[curve].filler->fill(block, function.main.codes, table.data());
      const auto logs = log_means([&](std::size_t point, std::span<const simd::NeighbourFactor> some, float* terms) {
        simd::neighbour_terms(scaled, table.data(), point, some, terms);
      });
      for (std::size_t w = 0; w < sets.size(); ++w) {
        for (std::size_t row = 0; row < defined_.size(); ++row) {
          // A row has room for whole blocks.
          float* values = sets[w].row(row).data() + index * kLanes;
          const std::size_t first = defined_[row] * kLanes;
          for (std::size_t lane = 0; lane < kLanes; ++lane)
            values[lane] = static_cast<float>(logs[w][first + lane] / constant[w][first]);
        }
      }
      if (progress) progress(static_cast<double>(++done) / static_cast<double>(blocks * wanted.size()));
    });
    for (std::size_t w = 0; w < sets.size(); ++w) sink(curve, w, sets[w]);
  }
}

}  // namespace marklab
