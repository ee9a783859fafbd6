#pragma once

// A smoothed curve runs on between the distances that pairs have, and on a lattice those are far apart. It can then
// leave its envelope where there is no pair to speak of. Findings in words therefore name only distances that pairs
// have, whereas the departures in JSON and in plots follow the curve.

#include <optional>

#include "inference/result.hpp"

namespace marklab {

struct DistanceRange {
  double from;
  double to;
};

/// The distances of a curve, with those among them that no pair has.
struct CurveDistances {
  std::span<const double> r;
  std::span<const DistanceGap> gaps;

  /// Returns the departure's distances, with an end that lies in a gap moved inwards to the nearest pair. Returns
  /// nothing if the whole departure lies in one gap.
  [[nodiscard]] std::optional<DistanceRange> of_pairs(const Departure& run) const;
};

/// A K-function counts all pairs within a distance, so it has no gaps.
CurveDistances distances_of(const Result& result, const MarkTest& test);

}  // namespace marklab
