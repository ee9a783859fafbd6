#pragma once

#include <string>
#include <vector>

#include "studies/runner.hpp"

namespace marklab {

/// What a run would find done in these files, or its refusal of them. Changes nothing.
Tally preview_progress(const Design& design, const std::vector<std::string>& files, bool force);

/// Tries the missing replicates until one allows a test. If none does within seconds, gives the error of a run.
void foresee_failure(const Study& study, const Tally& done, const RunOptions& options);

/// The design, with the time and disk that a short pilot predicts. Whatever a run would refuse, this refuses.
std::string describe_dry_run(const Study& study, const std::string& output, const RunOptions& options);

}  // namespace marklab
