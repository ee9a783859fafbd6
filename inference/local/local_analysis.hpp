#pragma once

// A local test gives each point a curve of its own, from its pairs with its neighbours. The point keeps its mark while
// the others are shuffled, and the points' p-values are adjusted for the false discovery rate.

#include <vector>

#include "core/base/parallel.hpp"
#include "inference/result.hpp"

namespace marklab {

struct LocalRequest {
  Progress progress;
  bool keep_curves = false;       ///< Whether each point keeps its curve and its band.
  std::vector<std::size_t> only;  ///< If any points are listed, no other point is tested.
};

/// Each point's terms with all other points are computed, so the time grows with the square of their number.
inline constexpr std::size_t kMostLocalPoints = 200'000;

/// Returns a result in which each test has a PointTest for each point, and the least adjusted p-value of any point.
/// Throws Untestable if the pattern has too few or too many points, or no pair within r_max.
Result analyse_locally(const Pattern& pattern, const Plan& plan, const Seed& seed, const LocalRequest& request = {});

}  // namespace marklab
