#pragma once

// Says below a study's tables which function was tested, and against which null model. It is read from the stored
// settings, so a results file alone can tell it.

#include <string>
#include <vector>

#include "studies/design.hpp"

namespace marklab {

/// Returns a sentence for each different analysis. It names the variants or scenarios that use it, unless all do.
std::vector<std::string> describe_tested_functions(const Design& design);

}  // namespace marklab
