#pragma once

// The warnings for the doubts that arise while files are read. A warning spells options for the front whose
// SpellingScope is active when it is worded, so a study must word its doubts while its file is being read.

#include <string>
#include <vector>

#include "io/checks/reading_doubt.hpp"

namespace marklab {

/// Returns one warning for each doubt, in the same order.
std::vector<std::string> describe(const std::vector<ReadingDoubt>& doubts);

}  // namespace marklab
