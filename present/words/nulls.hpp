#pragma once

#include <string>
#include <vector>

#include "present/pattern_result.hpp"

namespace marklab {

/// What the null model has fitted, in sentences fit for a paper's methods.
std::vector<std::string> describe_fits(const PatternResult& result);

/// What else would have made the tests reject, and the option that tests it; a sentence for each such thing.
std::vector<std::string> rival_explanations(const PatternResult& result);

}  // namespace marklab
