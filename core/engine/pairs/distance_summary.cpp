#include "core/engine/pairs/distance_summary.hpp"

#include <array>
#include <mutex>

#include "core/base/moments.hpp"
#include "core/base/parallel.hpp"

namespace marklab {
namespace {

// Each pass over the pairs narrows the range in which a quartile lies by this factor. More buckets would need fewer
// passes, but every part fills and merges a histogram of its own.
constexpr std::size_t kBuckets = 1024;

// Distances that agree to this relative precision differ only by rounding, so their bucket is not divided further.
constexpr double kSameDistanceTolerance = 1e-13;

// A spread below this share of r_max counts as zero. Distances that should be equal, as on a lattice, differ by
// rounding, and that must not become the bandwidth.
constexpr double kLeastDistanceSpread = 100 * kDistanceSlack;

struct PartMoments {
  double count = 0;
  double mean = 0;
  double squares = 0;  ///< The sum of the squared deviations from the mean.
};

/// A histogram of the distances from `low` to `high`, which also keeps the least and the greatest in each bucket.
class Histogram {
 public:
  struct Bucket {
    std::uint64_t count = 0;
    double least = kInfinity;
    double most = -kInfinity;
  };

  Histogram(double low, double high) : low_(low), high_(high), buckets_(kBuckets + 1) {}

  /// Counts the distances of one part that are in range, and returns their moments. Several threads may call this at
  /// once with the same mutex.
  PartMoments add(const DistanceSource& source, std::size_t part, std::mutex& mutex) {
    std::vector<Bucket> own(buckets_.size());
    double origin = kNaN;  // Summing the differences from the first distance keeps the digits of a small spread.
    double sum = 0;
    double squares = 0;
    source.read(part, [&](std::span<const double> distances) {
      if (std::isnan(origin) && !distances.empty()) origin = distances[0];
      // These are local copies, which the compiler need not load again after each store.
      const auto [low, high, first] = std::array{low_, high_, origin};
      const double scale = kBuckets / (high - low);
      double own_sum = sum;
      double own_squares = squares;
      for (const double d : distances) {
        if (d < low || d > high) continue;
        Bucket& bucket = own[static_cast<int>((d - low) * scale)];
        bucket = {bucket.count + 1, std::min(bucket.least, d), std::max(bucket.most, d)};
        own_sum += d - first;
        own_squares += square(d - first);
      }
      sum = own_sum;
      squares = own_squares;
    });
    double count = 0;
    const std::scoped_lock lock(mutex);
    for (std::size_t k = 0; k < own.size(); ++k) {
      buckets_[k] = {buckets_[k].count + own[k].count, std::min(buckets_[k].least, own[k].least),
                     std::max(buckets_[k].most, own[k].most)};
      count += static_cast<double>(own[k].count);
    }
    return count > 0 ? PartMoments{count, origin + sum / count, std::max(0.0, squares - square(sum) / count)}
                     : PartMoments();
  }

  /// Returns the bucket that holds the distance of this rank, and the rank within the bucket. Ranks count from 0.
  [[nodiscard]] std::pair<Bucket, std::uint64_t> locate(std::uint64_t rank) const {
    std::size_t k = 0;
    while (rank >= buckets_[k].count) rank -= buckets_[k++].count;
    return {buckets_[k], rank};
  }

  [[nodiscard]] std::vector<DistanceGap> gaps() const {
    const double least = kLeastShareOfGap * (high_ - low_);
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
double order_statistic(const DistanceSource& source, const Histogram& histogram, std::uint64_t rank) {
  const auto [bucket, within] = histogram.locate(rank);
  if (within == 0 || bucket.most - bucket.least <= kSameDistanceTolerance * bucket.most) return bucket.least;
  if (within + 1 == bucket.count) return bucket.most;
  Histogram finer(bucket.least, bucket.most);
  std::mutex mutex;
  parallel_for(source.parts, [&](std::size_t part) { finer.add(source, part, mutex); });
  return order_statistic(source, finer, within);
}

/// Returns the interquartile range over the ordered pairs, in which each distance appears twice. If the histogram alone
/// shows that the range is above `enough`, as it does for most patterns, this returns infinity and saves further
/// passes.
double interquartile_range(const DistanceSource& source, const Histogram& histogram, std::uint64_t pairs,
                           double enough) {
  const std::uint64_t last = 2 * pairs - 1;
  if (histogram.locate(3 * last / 8).first.least - histogram.locate((last / 4 + 1) / 2).first.most > enough) {
    return kInfinity;
  }
  const auto quartile = [&](std::uint64_t which) {
    const std::uint64_t below = which * last / 4;
    const double low = order_statistic(source, histogram, below / 2);
    const double high = below % 2 == 0 ? low : order_statistic(source, histogram, (below + 1) / 2);
    return low + static_cast<double>(which * last % 4) / 4 * (high - low);
  };
  return quartile(3) - quartile(1);
}

}  // namespace

double silverman_bandwidth(double spread, std::uint64_t pairs) {
  return 0.9 * spread * std::pow(2 * static_cast<double>(pairs), -0.2);
}

DistanceSource distances_in(const PairSearch& search) {
  const auto read = [&search](std::size_t tile, const DistanceSource::Visit& visit) {
    const auto pairs = search.tile(tile);
    std::array<double, 512> distances{};
    for (std::size_t first = 0; first < pairs->size(); first += distances.size()) {
      const std::size_t count = std::min(distances.size(), pairs->size() - first);
      for (std::size_t k = 0; k < count; ++k) distances[k] = (*pairs)[first + k].distance;
      visit(std::span(distances).first(count));
    }
  };
  return {.parts = search.tile_count(), .read = read};
}

DistanceSummary summarise_distances(const DistanceSource& source, double r_max) {
  Histogram histogram(0, r_max * (1 + 2 * kDistanceSlack));
  std::vector<PartMoments> parts(source.parts);
  std::mutex mutex;
  parallel_for(parts.size(), [&](std::size_t part) { parts[part] = histogram.add(source, part, mutex); });
  double count = 0;
  double sum = 0;
  for (const PartMoments& part : parts) {
    count += part.count;
    sum += part.count * part.mean;
  }
  if (count == 0) return {};
  double squares = 0;
  for (const PartMoments& part : parts) squares += part.squares + part.count * square(part.mean - sum / count);
  const double sd = std::sqrt(2 * squares / (2 * count - 1));
  const auto pairs = static_cast<std::uint64_t>(count);

  // The last candidate that is not zero wins. The earlier candidates are fallbacks for a spread of zero, as in R.
  double spread = r_max;
  for (const double candidate :
       {sum / count, sd, std::min(sd, interquartile_range(source, histogram, pairs, kIqrPerSd * sd) / kIqrPerSd)}) {
    if (candidate > kLeastDistanceSpread * r_max) spread = candidate;
  }
  return {.pairs = pairs,
          .longest = histogram.locate(pairs - 1).first.most,
          .nrd0 = silverman_bandwidth(spread, pairs),
          .gaps = histogram.gaps()};
}

}  // namespace marklab
