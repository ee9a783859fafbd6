#pragma once

// Looks at a finished comparison for what might mislead its reader, above all where the groups differ in their number
// of points and the test cannot allow for that by itself.

#include <optional>

#include "inference/groups/comparison.hpp"

namespace marklab {

/// Fills in the result's doubts. The result must be that of this experiment.
void add_doubts(const Experiment& experiment, Result& result);

/// There is a doubt if the test is one-sided, and only the order of the groups gives its direction.
std::optional<doubt::DirectionByOrder> doubt_about_direction(const std::vector<std::string>& groups, const Plan& plan);

/// Returns the median number of points over a group's patterns that have curves, or 0 if none has.
double typical_points(const Experiment& experiment, const Result& result, std::size_t group);

}  // namespace marklab
