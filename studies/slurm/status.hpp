#pragma once

#include <string>

namespace marklab {

/// How far the study in `output` has come, on a cluster or not. Shards that no job is left to merge are merged.
std::string check_status(const std::string& output);

}  // namespace marklab
