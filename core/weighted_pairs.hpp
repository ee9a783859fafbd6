#pragma once

#include <vector>

#include "core/intensity/intensity.hpp"
#include "core/pairs/pair_plan.hpp"

namespace marklab {

/// The close pairs of a pattern, under each weighting that the settings ask for.
struct WeightedPairs {
  PairPlan plan;

  /// For each weighting, the sum of K(d - r) e / (lambda lambda |W|).
  std::vector<std::vector<double>> densities;
};

/// The intensity is needed only for the inhomogeneous weighting.
WeightedPairs weigh_pairs(const SortedPattern& pattern, const Intensity& intensity, const Settings& settings);

}  // namespace marklab
