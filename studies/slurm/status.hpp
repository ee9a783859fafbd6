#pragma once

// The work of `marklab status`. It usually only reads, but it merges the shards itself if they have ended and no merge
// job is left to do so.

#include <string>

namespace marklab {

/// Returns a text that says how far the study in `output` has come, whether it runs on a cluster or not. If the queue
/// cannot be asked, unfinished shards are reported as unknown. Throws if a results file cannot be read, or the merge
/// fails.
std::string check_status(const std::string& output);

}  // namespace marklab
