#pragma once

// The sums that a large pattern's curves need, from one scan of its pairs. The pair engine needs three passes, because
// its bins depend on the smoothing bandwidth, which depends on the pairs. Here the bins are finer than any likely
// bandwidth needs, and each keeps the first four moments of its pairs' distances. The bandwidth, the Gaussian sums and
// the cumulative sums then all follow from those moments.

#include <optional>

#include "core/engine/pairs/binned_pairs.hpp"
#include "core/engine/pairs/distance_summary.hpp"
#include "core/engine/scan/pair_scan.hpp"
#include "core/statistics/test_function.hpp"

namespace marklab {

/// A term to sum with the marks where they were observed. Its codes match the points that the scan was given.
struct ScannedTerm {
  const PairTerm* term;
  bool ordered;
};

class DistanceMoments {
 public:
  /// What the pairs are summed with.
  struct Request {
    const PairScan& scan;
    const EdgeWeigher& weigher;
    std::span<const double> r;  ///< The distances are evenly spaced from 0, and the scan reaches to the last.
    std::size_t bins_per_step;  ///< There are this many bins from one distance to the next.
    const PointFactors& factors;
    std::span<const ScannedTerm> terms;
  };

  explicit DistanceMoments(const Request& request);

  /// Returns the bins per step that keep a Gaussian of this bandwidth accurate, or nothing if they would be too many.
  static std::optional<std::size_t> bins_per_step_for(double bandwidth, std::span<const double> r);

  /// Returns the summary of the distances, without the longest. It is nothing if the quartiles or a gap matter, since
  /// the bins do not give those exactly.
  [[nodiscard]] std::optional<DistanceSummary> summary() const;

  /// Returns how many equally weighted pairs would give a mean as precise as this weighting does.
  [[nodiscard]] double effective_pairs(std::size_t weighting) const;

  // A channel is one value that is summed over the ordered pairs.
  static constexpr std::size_t kCountChannel = 0;
  [[nodiscard]] std::size_t weight_channel(std::size_t weighting) const { return 1 + weighting; }
  [[nodiscard]] std::size_t term_channel(std::size_t term, std::size_t weighting) const {
    return 1 + (term + 1) * weightings_ + weighting;
  }

  /// Returns, at each distance r, the sum of a channel over the pairs within r. With a bandwidth, each pair counts by a
  /// Gaussian density at its distance from r instead.
  [[nodiscard]] std::vector<double> sums(std::size_t channel, std::optional<double> bandwidth) const;

 private:
  /// Returns the sum of the channel's value times a power of the pairs' offset from the bin's middle, in bins.
  [[nodiscard]] double moment(std::size_t bin, std::size_t channel, std::size_t power) const {
    return moments_[(bin * channels_ + channel) * simd::kMomentsPerBin + power];
  }

  std::size_t distances_;
  std::size_t bins_per_step_;
  std::size_t bins_;  ///< Bin k ends at k times the width, so bin 0 has only the pairs at distance 0.
  double width_;
  std::size_t weightings_;
  std::size_t channels_;
  std::vector<double> moments_;          ///< These are over the unordered pairs.
  std::vector<double> squared_weights_;  ///< There is a sum for each weighting.
};

/// The source refers to the scan.
DistanceSource distances_in(const PairScan& scan);

}  // namespace marklab
