#pragma once

// Handles results files that an earlier release wrote. Such a file can be read and replayed as it was computed, but it
// is extended or merged only if this release would compute the same results.

#include <string>
#include <vector>

#include "studies/store/results_file.hpp"
#include "studies/study_file/study.hpp"
#include "studies/tally.hpp"

namespace marklab {

/// Returns a file's study, with the null models that it was computed under.
Study as_computed(const ResultsFile& file);

/// Returns one warning if the file's study has one of the faults in past_faults.hpp, and otherwise an empty list.
std::vector<std::string> past_fault_warnings(const ResultsFile& file);

/// Refuses a results file whose study has one of the faults in past_faults.hpp. No test is run again, so it is quick.
void require_no_past_fault(const ResultsFile& file);

/// Refuses to let this release add to, or be merged with, a results file whose replicates it would compute differently.
/// It calls `require_no_past_fault`, and for a file of revision 1 it also runs a few replicates of each cell again.
void require_reproducible(const std::string& results);

/// Calls `merge_results`. If the revisions of the files differ, each file must first pass `require_reproducible`.
Tally merge_alike(const std::vector<std::string>& inputs, const std::string& output, bool force);

}  // namespace marklab
