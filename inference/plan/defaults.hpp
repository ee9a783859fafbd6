#pragma once

// The defaults that depend on the data or on other options. Only `resolve` uses them. A plain default is the initial
// value of its field in AnalysisOptions.

#include <vector>

#include "inference/plan/resolve.hpp"

namespace marklab {

/// Returns the statistics that a mark of this kind gets under this null model, if the user names none.
std::vector<Statistic> default_statistics(const AnalysisOptions& options, const NullModel& null, MarkKind kind);
Correction default_correction(const SpaceKind& space, Function function);
double default_knot_spacing(const Box& box);

/// Returns the options as results record them. The normalisation, the intensity's bandwidth, the correction and
/// group_null then all have values. In a study, so have r_max and the statistics.
AnalysisOptions with_defaults(AnalysisOptions options, const DataShape& data);

}  // namespace marklab
