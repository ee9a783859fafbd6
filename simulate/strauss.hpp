#pragma once

// The Strauss process makes close pairs rarer. Its density, relative to a Poisson process, is gamma to the power of the
// number of pairs within `distance`. It is defined on the space itself, and no point outside affects those inside.
//
// It has no direct sampler, so a Markov chain is run until it has forgotten its start. results/strauss shows that the
// chains are long enough.

#include <vector>

#include "simulate/thinning.hpp"

namespace marklab {

struct StraussInteraction {
  double gamma;  ///< From 0, which is a hard core, to 1, which is the Poisson process.
  double distance;
};

/// Draws a pattern. The proposals come from the Poisson process with the intensity beta. If they have a fixed number of
/// points, so has the pattern. `effort` multiplies the length of the chain, for tests of its convergence. Throws
/// Untestable if the points are packed too tightly for the chain to move them.
std::vector<Point> draw_strauss(const Space& space, const Thinning& proposals, const StraussInteraction& interaction,
                                const RandomStream& stream, double effort = 1);

}  // namespace marklab
