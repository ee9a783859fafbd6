#pragma once

// Counts the close pairs and finds the default smoothing bandwidth. The bandwidth needs the quartiles of the distances,
// which are found without holding or sorting all distances, at the price of further passes over the tiles.

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "core/space/close_pairs.hpp"

namespace marklab {

/// The interquartile range of a normal distribution in standard deviations, rounded as in R's bw.nrd0.
inline constexpr double kIqrPerSd = 1.34;

/// Returns the bandwidth for this many unordered pairs, whose distances have this spread.
double silverman_bandwidth(double spread, std::uint64_t pairs);

/// A gap below this share of r_max hardly shows in a plot, or in a rounded distance.
inline constexpr double kLeastShareOfGap = 0.02;

/// No pair has a distance between `from` and `to`. Each end is a pair's distance, or else minus or plus infinity.
struct DistanceGap {
  double from;
  double to;
};

struct DistanceSummary {
  std::uint64_t pairs = 0;  ///< The number of unordered pairs.
  double longest = 0;
  double nrd0 = 0;  ///< Silverman's bandwidth for the distances of the ordered pairs, as R's bw.nrd0 gives it.
  /// The gaps of more than a fiftieth of r_max, such as those of a lattice, in rising order.
  std::vector<DistanceGap> gaps;
};

/// The distances of the unordered pairs, in parts that threads can take.
struct DistanceSource {
  using Visit = std::function<void(std::span<const double>)>;

  std::size_t parts;
  /// Calls `visit` with some distances at a time, in the same order at every call, until it has had all of the part's.
  std::function<void(std::size_t part, const Visit& visit)> read;
};

/// The source refers to the search, and has a part for each tile.
DistanceSource distances_in(const PairSearch& search);

/// Summarises the pairs that were found within this `r_max`. All fields are 0 if there are no pairs.
DistanceSummary summarise_distances(const DistanceSource& source, double r_max);

}  // namespace marklab
