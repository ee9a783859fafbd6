#pragma once

#include <cstdint>

#include "core/space/close_pairs.hpp"

namespace marklab {

struct DistanceSummary {
  std::uint64_t pairs = 0;  ///< Unordered.
  double longest = 0;
  double nrd0 = 0;  ///< Silverman's bandwidth for the distances of the ordered pairs, as R's bw.nrd0.
};

/// Exact, without holding or sorting all distances.
DistanceSummary summarise_distances(const PairSearch& search, double r_max);

}  // namespace marklab
