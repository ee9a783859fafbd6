#pragma once

// Picks out the points that stand out in a local test, and finds what might mislead a reader about them.

#include <string>
#include <vector>

#include "inference/result.hpp"

namespace marklab {

inline bool stands_out(const Result& result, const PointTest& point) {
  return point.p_fdr <= result.plan.test.envelope.alpha;
}

std::size_t count_tested_points(const MarkTest& test);

/// Returns the points that stand out in a test. Those whose curves are outside their envelopes for longest come first.
std::vector<std::size_t> discoveries(const Result& result, const MarkTest& test);

/// Returns "above" or "below", for the side on which a curve is outside its envelope for longer, or else an empty text.
std::string side_of(const Envelope& envelope);

/// Returns the fewest permutations with which one of `tests` p-values can pass the adjustment for all of them.
double permutations_for_one_discovery(double tests, double alpha);

/// Adds the doubts that only a local test can have.
void add_local_doubts(Result& result);

}  // namespace marklab
