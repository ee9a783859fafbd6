#pragma once

#include <string>
#include <vector>
#include "studies/store/results_file.hpp"
#include "studies/study_file/study.hpp"
#include "studies/tally.hpp"

namespace marklab {

/// A file's study, with the null models that it was computed under.
Study as_computed(const ResultsFile& file);

/// Returns one warning if the file's study has one of the faults in past_faults.hpp, and otherwise an empty list.
std::vector<std::string> past_fault_warnings(const ResultsFile& file);

/// Refuses a results file whose study has one of the faults in past_faults.hpp. No test is run again, so it is quick.
void require_no_past_fault(const ResultsFile& file);

/// Refuses to let this release add to, or be merged with, a results file whose replicates it would compute differently.
/// It calls `require_no_past_fault`, and for a file of revision 1 it also runs a few replicates of each cell again.
void require_reproducible(const std::string& results);

/// As `merge_results`, with that check on files whose revisions differ.
Tally merge_alike(const std::vector<std::string>& inputs, const std::string& output, bool force);

}  // namespace marklab
