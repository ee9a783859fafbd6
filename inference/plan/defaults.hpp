#pragma once

// The defaults that depend on the data or on other options. Only `resolve` uses them. A plain default is the initial
// value of its field in AnalysisOptions.

#include <vector>

#include "inference/plan/resolve.hpp"

namespace marklab {

/// Returns the statistics that a mark of this kind gets under this null model, if the user names none.
std::vector<Statistic> default_statistics(const AnalysisOptions& options, const NullModel& null, MarkKind kind);
/// Returns the correction that a function gets. That is the one that was named, if the function has it.
Correction correction_for(Function function, std::optional<Correction> named, const DataShape& data);

/// Returns the number of patterns in the second stage of a two-stage test.
std::size_t second_stage_size(std::size_t permutations, double alpha);

double default_knot_spacing(const Box& box);

/// Returns the options as results record them. The function, the weighting, the normalisation, the intensity's
/// bandwidth, the correction and group_null then all have values. In a study, so have r_max and the statistics.
AnalysisOptions with_defaults(AnalysisOptions options, Purpose purpose, const DataShape& data);

}  // namespace marklab
