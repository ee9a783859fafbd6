#pragma once

// What a study's experiments ask. It is read from the stored settings, so a results file alone can tell it.

#include <string>
#include <vector>

#include "studies/design.hpp"

namespace marklab {

/// Returns a sentence for each different hypothesis, and a caveat for each choice that can mislead, such as shuffled
/// subjects. The list is empty if no scenario has groups.
std::vector<std::string> describe_hypotheses(const Design& design);

}  // namespace marklab
