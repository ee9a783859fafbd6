#pragma once

// Computes what a report shows beyond the result itself.

#include <vector>

#include "operations/request.hpp"
#include "present/pages/pattern_report.hpp"

namespace marklab {

/// Adds maps of the intensity and the marks to each test. A screen shows its first few marks that reject, and any other
/// test shows all marks.
std::vector<MappedResult> with_maps(const std::vector<PatternResult>& results, const AnalysisOptions& options,
                                    const Host& host);

/// Adds the curves of the points that a local report shows, since a local test keeps curves only for JSON.
std::vector<PatternResult> with_shown_curves(std::vector<PatternResult> results);

}  // namespace marklab
