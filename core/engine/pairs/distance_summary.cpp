#include "core/engine/pairs/distance_summary.hpp"

#include <mutex>

#include "core/base/moments.hpp"
#include "core/base/parallel.hpp"

namespace marklab {
namespace {

// Each pass over the pairs narrows the range in which a quartile lies by this factor. More buckets would need fewer
// passes, but every tile fills and merges a histogram of its own.
constexpr std::size_t kBuckets = 1024;

// The interquartile range of a normal distribution in standard deviations, rounded as in R's bw.nrd0.
constexpr double kIqrPerSd = 1.34;

// Distances that agree to this relative precision differ only by rounding, so their bucket is not divided further.
constexpr double kSameDistanceTolerance = 1e-13;

// A spread below this share of r_max counts as zero. Distances that should be equal, as on a lattice, differ by
// rounding, and that must not become the bandwidth.
constexpr double kLeastDistanceSpread = 100 * kDistanceSlack;

/// A histogram of the distances from `low` to `high`, which also keeps the least and the greatest in each bucket.
class Histogram {
 public:
  struct Bucket {
    std::uint64_t count = 0;
    double least = kInfinity;
    double most = -kInfinity;
  };

  Histogram(double low, double high) : low_(low), high_(high), buckets_(kBuckets + 1) {}

  /// Counts the pairs whose distance is in range. Several threads may call this at once with the same mutex.
  void add(const ClosePairs& pairs, std::mutex& mutex) {
    std::vector<Bucket> own(buckets_.size());
    const double scale = kBuckets / (high_ - low_);
    for (const ClosePair& pair : pairs) {
      const double d = pair.distance;
      if (d < low_ || d > high_) continue;
      Bucket& bucket = own[static_cast<int>((d - low_) * scale)];
      bucket = {bucket.count + 1, std::min(bucket.least, d), std::max(bucket.most, d)};
    }
    const std::scoped_lock lock(mutex);
    for (std::size_t k = 0; k < own.size(); ++k) {
      buckets_[k] = {buckets_[k].count + own[k].count, std::min(buckets_[k].least, own[k].least),
                     std::max(buckets_[k].most, own[k].most)};
    }
  }

  /// Returns the bucket that holds the distance of this rank, and the rank within the bucket. Ranks count from 0.
  [[nodiscard]] std::pair<Bucket, std::uint64_t> locate(std::uint64_t rank) const {
    std::size_t k = 0;
    while (rank >= buckets_[k].count) rank -= buckets_[k++].count;
    return {buckets_[k], rank};
  }

  [[nodiscard]] std::vector<DistanceGap> gaps() const {
    constexpr double kLeastShareOfRange = 0.02;  // A narrower gap hardly shows in a plot, or in a rounded distance.
    const double least = kLeastShareOfRange * (high_ - low_);
    std::vector<DistanceGap> found;
    double last = -kInfinity;
    for (const Bucket& bucket : buckets_) {
      if (bucket.count == 0) continue;
      if (bucket.least - std::max(last, low_) > least) found.push_back({last, bucket.least});
      last = bucket.most;
    }
    if (high_ - last > least) found.push_back({last, kInfinity});
    return found;
  }

 private:
  double low_;
  double high_;
  std::vector<Bucket> buckets_;
};

/// Returns the distance of this rank. It makes ever finer histograms of the rank's bucket, with a pass over the pairs
/// for each, until the answer is the least or the greatest distance of a bucket.
double order_statistic(const PairSearch& search, const Histogram& histogram, std::uint64_t rank) {
  const auto [bucket, within] = histogram.locate(rank);
  if (within == 0 || bucket.most - bucket.least <= kSameDistanceTolerance * bucket.most) return bucket.least;
  if (within + 1 == bucket.count) return bucket.most;
  Histogram finer(bucket.least, bucket.most);
  std::mutex mutex;
  parallel_for(search.tile_count(), [&](std::size_t tile) { finer.add(*search.tile(tile), mutex); });
  return order_statistic(search, finer, within);
}

/// Returns the interquartile range over the ordered pairs, in which each distance appears twice. If the histogram alone
/// shows that the range is above `enough`, as it does for most patterns, this returns infinity and saves further
/// passes.
double interquartile_range(const PairSearch& search, const Histogram& histogram, std::uint64_t pairs, double enough) {
  const std::uint64_t last = 2 * pairs - 1;
  if (histogram.locate(3 * last / 8).first.least - histogram.locate((last / 4 + 1) / 2).first.most > enough) {
    return kInfinity;
  }
  const auto quartile = [&](std::uint64_t which) {
    const std::uint64_t below = which * last / 4;
    const double low = order_statistic(search, histogram, below / 2);
    const double high = below % 2 == 0 ? low : order_statistic(search, histogram, (below + 1) / 2);
    return low + static_cast<double>(which * last % 4) / 4 * (high - low);
  };
  return quartile(3) - quartile(1);
}

struct TileMoments {
  double count = 0;
  double mean = 0;
  double squares = 0;  ///< The sum of the squared deviations from the mean.
};

TileMoments moments_of(const ClosePairs& pairs) {
  if (pairs.empty()) return {};
  double sum = 0;
  double squares = 0;
  for (const ClosePair& pair : pairs) {
    sum += pair.distance - pairs[0].distance;
    squares += square(pair.distance - pairs[0].distance);
  }
  const auto count = static_cast<double>(pairs.size());
  return {count, pairs[0].distance + sum / count, std::max(0.0, squares - square(sum) / count)};
}

}  // namespace

DistanceSummary summarise_distances(const PairSearch& search, double r_max) {
  Histogram histogram(0, r_max * (1 + 2 * kDistanceSlack));
  std::vector<TileMoments> tiles(search.tile_count());
  std::mutex mutex;
  parallel_for(tiles.size(), [&](std::size_t tile) {
    const auto pairs = search.tile(tile);
    histogram.add(*pairs, mutex);
    tiles[tile] = moments_of(*pairs);
  });
  double count = 0;
  double sum = 0;
  for (const TileMoments& tile : tiles) {
    count += tile.count;
    sum += tile.count * tile.mean;
  }
  if (count == 0) return {};
  double squares = 0;
  for (const TileMoments& tile : tiles) squares += tile.squares + tile.count * square(tile.mean - sum / count);
  const double sd = std::sqrt(2 * squares / (2 * count - 1));
  const auto pairs = static_cast<std::uint64_t>(count);

  // The last candidate that is not zero wins. The earlier candidates are fallbacks for a spread of zero, as in R.
  double spread = r_max;
  for (const double candidate :
       {sum / count, sd, std::min(sd, interquartile_range(search, histogram, pairs, kIqrPerSd * sd) / kIqrPerSd)}) {
    if (candidate > kLeastDistanceSpread * r_max) spread = candidate;
  }
  return {.pairs = pairs,
          .longest = histogram.locate(pairs - 1).first.most,
          .nrd0 = 0.9 * spread * std::pow(2 * count, -0.2),
          .gaps = histogram.gaps()};
}

}  // namespace marklab
