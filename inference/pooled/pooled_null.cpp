#include "inference/pooled/pooled_null.hpp"

#include <algorithm>
#include <numeric>

#include "core/base/parallel.hpp"

namespace marklab {
namespace {

/// The marks that are standardised together, as indices.
using Pool = std::span<const std::size_t>;

/// Turns one grid's sums into values that chance distributes nearly as a standard normal variable. A grid of few
/// squares has a skewed sum, which would otherwise win most maxima by chance. The cube root is Wilson and Hilferty's.
class Standardiser {
 public:
  Standardiser(std::span<const ComparableSums> marks, Pool pool, std::size_t grid, std::size_t grids) {
    // The transformation divides by the skewness, and hardly changes a sum at this value.
    constexpr double kLeastSkewness = 0.01;
    // Very sparse marks have sums that are more skewed than a cube root can mend.
    constexpr double kMostSkewness = 2;
    double count = 0;
    double squares = 0;
    double cubes = 0;
    for (const std::size_t mark : pool) {
      const std::vector<float>& values = marks[mark].values;
      for (std::size_t k = grids + grid; k < values.size(); k += grids) {
        ++count;
        squares += square(values[k]);
        cubes += square(values[k]) * values[k];
      }
    }
    if (!(squares > 0)) return;
    deviation_ = std::sqrt(squares / count);
    skewness_ = std::clamp(cubes / (squares * deviation_), kLeastSkewness, kMostSkewness);
  }

  double operator()(double sum) const {
    return 6 / skewness_ * (std::cbrt(1 + skewness_ / 2 * sum / deviation_) - 1) + skewness_ / 6;
  }

 private:
  double deviation_ = kInfinity;
  double skewness_ = 1;
};

/// Where the largest twentieth of some scores starts, and by how much those scores exceed that on average.
struct UpperTail {
  double start;
  double mean_excess;
};

UpperTail upper_tail(std::vector<double> scores) {
  constexpr std::size_t kScoresPerTailScore = 20;
  const auto start = scores.end() - 1 - static_cast<std::ptrdiff_t>(scores.size() / kScoresPerTailScore);
  std::nth_element(scores.begin(), start, scores.end());
  return {*start, start + 1 < scores.end() ? mean({start + 1, scores.end()}) - *start : 0};
}

/// Gives the pool's marks their scores and grids, and returns the scores of their shuffles.
std::vector<double> score_pool(std::span<const ComparableSums> marks, Pool pool, std::size_t grids,
                               std::vector<PooledTest>& tests) {
  // The largest of a few standard normal variables has about this tail. Every pool's scores are moved and stretched to
  // have it, so that the far tails of all pools can be merged.
  constexpr UpperTail kCommonTail{.start = 2.2, .mean_excess = 0.4};
  // If the shuffles' scores hardly differ, stretching them would only magnify rounding errors.
  constexpr double kMostStretch = 4;
  std::vector<Standardiser> standardisers;
  standardisers.reserve(grids);
  for (std::size_t grid = 0; grid < grids; ++grid) standardisers.emplace_back(marks, pool, grid, grids);
  std::vector<double> shuffled;
  for (const std::size_t mark : pool) {
    const std::vector<float>& values = marks[mark].values;
    for (std::size_t first = 0; first < values.size(); first += grids) {
      PooledTest best{.score = -kInfinity};
      for (std::size_t grid = 0; grid < grids; ++grid) {
        const double score = standardisers[grid](values[first + grid]);
        if (score > best.score) best = {score, grid};
      }
      if (first == 0) tests[mark] = best;
      if (first > 0) shuffled.push_back(best.score);
    }
  }
  const UpperTail tail = upper_tail(shuffled);
  const double stretch = kCommonTail.mean_excess / std::max(tail.mean_excess, kCommonTail.mean_excess / kMostStretch);
  const auto align = [&](double& score) { score = kCommonTail.start + stretch * (score - tail.start); };
  std::for_each(shuffled.begin(), shuffled.end(), align);
  for (const std::size_t mark : pool) align(tests[mark].score);
  return shuffled;
}

}  // namespace

ComparableSums make_comparable(const MarkSums& sums, std::size_t grids) {
  ComparableSums comparable{square(sums.squares) / sums.fourth_powers, sums.variance_in_runs,
                            std::vector<float>(sums.products.size() * grids)};
  const auto shuffles = static_cast<double>(sums.products.size() - 1);
  for (std::size_t grid = 0; grid < grids; ++grid) {
    if (sums.variances[grid] == 0) continue;
    const double first = sums.products[1][grid];
    double centre = 0;
    for (std::size_t k = 1; k < sums.products.size(); ++k) centre += (sums.products[k][grid] - first) / shuffles;
    for (std::size_t k = 0; k < sums.products.size(); ++k) {
      // A shuffle is part of that mean, and the observed sum is not. This factor compares it with the others alone.
      const double factor = k > 0 ? shuffles / (shuffles - 1) : 1;
      comparable.values[k * grids + grid] =
          static_cast<float>(factor * (sums.products[k][grid] - first - centre) / std::sqrt(sums.variances[grid]));
    }
  }
  return comparable;
}

std::vector<PooledTest> test_against_pools(std::span<const ComparableSums> marks, std::size_t grids) {
  // A pool needs this many shuffles to show its tail. More pools than the limit would be no more alike within.
  constexpr std::size_t kLeastShufflesPerPool = 2400;
  constexpr std::size_t kMostPools = 40;
  if (marks.empty()) return {};
  std::vector<std::size_t> order(marks.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) { return marks[a].effective_points < marks[b].effective_points; });
  const std::size_t shuffles = marks.size() * (marks[0].values.size() / grids - 1);
  const std::size_t pools =
      std::clamp<std::size_t>(shuffles / kLeastShufflesPerPool, 1, std::min(kMostPools, marks.size()));

  std::vector<PooledTest> tests(marks.size());
  std::vector<std::vector<double>> by_pool(pools);
  parallel_for(pools, [&](std::size_t pool) {
    const std::size_t first = pool * marks.size() / pools;
    const std::size_t end = (pool + 1) * marks.size() / pools;
    by_pool[pool] = score_pool(marks, Pool(order).subspan(first, end - first), grids, tests);
  });
  std::vector<double> shuffled;
  for (const auto& scores : by_pool) shuffled.insert(shuffled.end(), scores.begin(), scores.end());
  std::sort(shuffled.begin(), shuffled.end());
  for (PooledTest& test : tests) {
    const auto as_large = shuffled.end() - std::lower_bound(shuffled.begin(), shuffled.end(), test.score);
    test.p_value = static_cast<double>(1 + as_large) / static_cast<double>(1 + shuffles);
  }
  return tests;
}

}  // namespace marklab
