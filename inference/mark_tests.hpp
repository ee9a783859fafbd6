#pragma once

#include <vector>

#include "core/engine/pairs/weighted_pairs.hpp"
#include "inference/analysis.hpp"

namespace marklab {

/// Makes each mark's statistics in each weighting, and judges them by their global envelopes under the null model.
/// Fills in the analysis's tests and fits.
void test_marks(const SortedPattern& pattern, const WeightedPairs& pairs, const RandomStream& stream,
                const AnalysisRequest& request, Analysis& analysis);

/// Within each statistic and weighting.
std::vector<MarkTest> adjust_over_marks(std::vector<MarkTest> tests);

}  // namespace marklab
