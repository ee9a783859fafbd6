#pragma once

#include <span>
#include <vector>

#include "present/pattern_result.hpp"

namespace marklab {

/// Each mark's tests, with the marks in the order of their first tests: by p-value, and then by how far out the curve
/// is.
std::vector<std::span<const MarkTest>> rank_marks(const PatternResult& result);

/// The run of distances about the effect on which the curve is outside its envelope, or else that one distance.
Departure effect_distances(const MarkTest& test);

}  // namespace marklab
