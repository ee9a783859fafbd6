#pragma once

#include <vector>

#include "core/base/moments.hpp"
#include "core/choices.hpp"
#include "core/envelope/envelope.hpp"

namespace marklab {

/// A test goes on to the next stage if its p-value is at most the cut-off.
struct ScreenStage {
  std::size_t permutations = 0;
  double cut_off = 0;
};

/// Returns the stages of a screen. The last has all the permutations.

std::vector<ScreenStage> screen_stages(std::size_t permutations, double alpha);

/// Where a curve is farthest out, in units of its envelope's reach there.
struct Effect {
  double size = kNaN;  ///< The observed curve less the central one.
  std::size_t at = 0;  ///< The index of that distance.
  double reach = 0;    ///< The size in those units; above 1 is outside.
};

Effect effect_of(const Envelope& envelope);

}  // namespace marklab
