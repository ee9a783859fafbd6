#pragma once

// The first steps, which every analysis of a pattern shares: the points are sorted, their intensity is estimated, and
// the distances are chosen.

#include <vector>

#include "core/engine/pairs/weighted_pairs.hpp"
#include "core/engine/sorted_pattern.hpp"
#include "inference/result.hpp"

namespace marklab {

class PreparedPattern : public SortedPattern {
 public:
  /// The pattern and the plan must outlive this object. Throws Untestable if there are fewer than two points, or if the
  /// intensity cannot be estimated.
  PreparedPattern(const Pattern& pattern, const Plan& plan, const RandomStream& stream);

  /// The intensity matches `points()`. It has no values if the plan needs none.
  [[nodiscard]] const Intensity& intensity() const { return intensity_; }
  [[nodiscard]] const std::vector<double>& r() const { return r_; }

  /// The pairs refer to this pattern. Throws Untestable if no pair is near any of the distances.
  [[nodiscard]] WeightedPairs weighted_pairs(const FunctionPlan& function) const {
    return weigh_pairs(*this, intensity_, plan_.weightings, r_, function);
  }

  /// Returns a result with the distances, the intensity, and every test of the plan still to be made.
  [[nodiscard]] Result begin_result(const Seed& seed) const;

 private:
  const Plan& plan_;
  Intensity intensity_;
  std::vector<double> r_;
};

/// Throws Untestable if the pattern has fewer than two points.
const Pattern& require_two_points(const Pattern& pattern);

}  // namespace marklab
