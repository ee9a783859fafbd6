#pragma once

#include <string>
#include <vector>
#include "studies/store/results_file.hpp"
#include "studies/study_file/study.hpp"
#include "studies/tally.hpp"

namespace marklab {

/// A file's study, with the null models that it was computed under.
Study as_computed(const ResultsFile& file);

/// Refuses to let this release add to, or be merged with, a results file whose replicates it would compute differently.
/// Only a file from before the last correction of results is looked at: a few replicates of each cell are run again.
void require_reproducible(const std::string& results);

/// As `merge_results`, with that check on files whose revisions differ.
Tally merge_alike(const std::vector<std::string>& inputs, const std::string& output, bool force);

}  // namespace marklab
