#pragma once

// Counts the close pairs and finds the default smoothing bandwidth. The bandwidth needs the quartiles of the distances,
// which are found without holding or sorting all distances, at the price of further passes over the tiles.

#include <cstdint>
#include <vector>

#include "core/space/close_pairs.hpp"

namespace marklab {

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

/// Summarises the pairs of a search that was made with this `r_max`. All fields are 0 if there are no pairs.
DistanceSummary summarise_distances(const PairSearch& search, double r_max);

}  // namespace marklab
