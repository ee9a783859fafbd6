#pragma once

// A screen tests many marks in stages. Each stage has more permutations than the one before, and only the marks with
// small p-values go on to it. The marks that have no effect therefore cost little.

#include <vector>

#include "core/base/moments.hpp"
#include "core/envelope/envelope.hpp"

namespace marklab {

/// A test goes on to the next stage if its p-value is at most the cut-off.
struct ScreenStage {
  std::size_t permutations = 0;
  double cut_off = 0;
};

/// Returns the stages of a screen. The last has all the permutations.
std::vector<ScreenStage> screen_stages(std::size_t permutations, double alpha);

/// Where a curve is farthest out, relative to the width from the central curve to the envelope's edge on that side.
struct Effect {
  double size = kNaN;  ///< The observed curve minus the central curve.
  std::size_t at = 0;  ///< The index of that distance.
  double reach = 0;    ///< The absolute size divided by that width. Above 1, the curve is outside the envelope.
};

/// If the envelope has no band, this returns the largest difference from the central curve, with a reach of 0.
Effect effect_of(const Envelope& envelope);

}  // namespace marklab
