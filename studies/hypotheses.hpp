#pragma once

// What a study's experiments ask. It is read from the stored settings, so a results file alone can tell it.

#include <string>
#include <vector>

#include "studies/design.hpp"

namespace marklab {

/// A sentence for each different hypothesis, and for each statistic that may ask more than it seems to. There are none
/// if no scenario has groups.
std::vector<std::string> describe_hypotheses(const Design& design);

}  // namespace marklab
