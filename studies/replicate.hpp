#pragma once

#include "io/pattern_result.hpp"
#include "studies/study_file/study.hpp"

namespace marklab {

/// A replicate's pattern and marks. Its streams follow from the seed, the scenario's name, the parameters' values
/// and the replicate alone.
Sample draw_replicate(const Study& study, std::size_t cell, std::uint32_t replicate);

/// Draws and tests a replicate. `progress` may throw to stop it.
Record run_replicate(const Study& study, std::size_t cell, std::uint32_t replicate, const Progress& progress = {});

/// The same tests in full, for one variant. Throws Untestable if the replicate has none.
PatternResult replay_replicate(const Study& study, std::size_t cell, std::uint32_t replicate, std::size_t variant);

}  // namespace marklab
