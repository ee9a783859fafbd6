#pragma once

// Explains why the homogeneous and the inhomogeneous test of one curve can disagree, and what the reader may conclude.
// However many curves disagree, there is one explanation, which names the first of them.
//
// Two tests disagree if only one rejects and the other's p-value is much larger, or if both reject on opposite sides.

#include <span>
#include <string>
#include <vector>

#include "present/comparison_result.hpp"
#include "present/pattern_result.hpp"

namespace marklab {

// These return the explanation as a list of one finding, or an empty list if the weightings agree or only one was used.
// The results may be of tests or of local tests.
std::vector<std::string> weighting_findings(std::span<const PatternResult> results);
std::vector<std::string> weighting_findings(const ComparisonResult& result);

}  // namespace marklab
