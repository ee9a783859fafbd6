#pragma once

// Ranks the marks of a screen, and says at which distances each mark's effect lies.

#include <span>
#include <vector>

#include "present/pattern_result.hpp"

namespace marklab {

/// Returns each mark's tests, as spans into the result. The marks are ranked by their first test: by its p-value, and
/// then by how far out its curve is. A mark whose first test failed comes last.
std::vector<std::span<const MarkTest>> rank_marks(const PatternResult& result);

/// Returns the departure from the envelope that contains the distance of the effect, or else that distance alone.
Departure effect_distances(const MarkTest& test);

/// Returns each mark's tests, with the marks in the pattern's order.
std::vector<std::span<const MarkTest>> tests_by_mark(const Result& result);

}  // namespace marklab
