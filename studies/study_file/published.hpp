#pragma once

// A scenario's key `published` lists rejection rates from a paper, which the summary compares with the study's own
// rates. They have no effect on what is computed.

#include "studies/design.hpp"
#include "studies/study_file/resolved_map.hpp"

namespace marklab {

/// Sets `published` and `published_replicates` in the rates of the cell with these parameter values. If several entries
/// apply to a rate, the last one wins. Throws InputError if an entry names something that the scenario lacks, or has a
/// rate outside 0 to 1.
void read_published(const YamlNode& scenario, const Parameters& parameters, std::span<Rate> rates);

}  // namespace marklab
