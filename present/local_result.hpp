#pragma once

// Picks out the points that stand out in a local test.

#include <string>
#include <vector>

#include "present/pattern_result.hpp"

namespace marklab {

inline bool stands_out(const Result& result, const PointTest& point) {
  return point.p_fdr <= result.plan.test.envelope.alpha;
}

/// Returns the points that stand out in a test. Those whose curves are outside their envelopes for longest come first.
std::vector<std::size_t> discoveries(const Result& result, const MarkTest& test);

void add_local_warnings(PatternResult& result);

/// Returns "above" or "below", for the side on which a curve is outside its envelope for longer, or else an empty text.
std::string side_of(const Envelope& envelope);

}  // namespace marklab
