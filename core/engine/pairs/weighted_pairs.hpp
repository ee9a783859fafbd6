#pragma once

#include <vector>

#include "core/engine/pairs/smoothed_pairs.hpp"
#include "core/intensity/intensity.hpp"

namespace marklab {

/// The close pairs of a pattern, under each weighting that the settings ask for.
struct WeightedPairs {
  SmoothedPairs plan;

  /// For each weighting, the K-function under cumulative smoothing, and otherwise the pair correlation function.
  std::vector<std::vector<double>> plain;
};

/// The intensity is needed only for the inhomogeneous weighting.
WeightedPairs weigh_pairs(const SortedPattern& pattern, const Intensity& intensity, const Settings& settings);

}  // namespace marklab
