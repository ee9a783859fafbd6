#pragma once

#include <string>
#include <vector>
#include "studies/tally.hpp"

namespace marklab {

/// Refuses to let this release add to, or be merged with, a results file whose replicates it would compute differently.
/// Only a file from before the last correction of results is looked at: a few replicates of each cell are run again.
void require_reproducible(const std::string& results);

/// As `merge_results`, with that check on files whose revisions differ.
Tally merge_alike(const std::vector<std::string>& inputs, const std::string& output, bool force);

}  // namespace marklab
