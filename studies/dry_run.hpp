#pragma once

// A dry run tells the user what a run would do, how long it would take, and whether it would fail. It writes no
// results, but it does run a few replicates, and so it also runs the study's scripts.

#include <string>
#include <vector>

#include "studies/runner.hpp"

namespace marklab {

/// Returns the replicates that a run would find done in these results files, which need not exist. With `force` none
/// are. Throws InputError if a run would refuse one of the files.
Tally preview_progress(const Design& design, const std::vector<std::string>& files, bool force);

/// Tries missing replicates until one of them allows a test. If every test fails for some seconds, it throws the
/// InputError that a run would throw at its end. It also throws if a script cannot be loaded.
void foresee_failure(const Study& study, const Tally& done, const RunOptions& options);

/// Returns a table of the cells, with the time and disk space that a short pilot run predicts. Throws if a run would
/// refuse the study or the output.
std::string describe_dry_run(const Study& study, const std::string& output, const RunOptions& options);

}  // namespace marklab
