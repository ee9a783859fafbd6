#pragma once

// Gets the observed and the null curves of each test from the null model, and ranks them in a global envelope.

#include <span>

#include "inference/analysis.hpp"
#include "inference/prepared_pattern.hpp"

namespace marklab {

/// Completes `tests`, which are the result's tests of this function, and the result's fits. The tests must be in
/// the result's order. A test that cannot be made gets a failure. Throws InputError if the work would not fit in
/// memory.
void test_curves(const PreparedPattern& pattern, const FunctionPlan& function, const WeightedPairs& pairs,
                 std::span<MarkTest* const> tests, const AnalysisRequest& request, Result& result);

}  // namespace marklab
