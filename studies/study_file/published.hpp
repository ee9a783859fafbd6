#pragma once

#include "studies/design.hpp"
#include "studies/study_file/resolved_map.hpp"

namespace marklab {

/// Gives a cell's rates those that its scenario's key `published` has for them.
void read_published(const YamlNode& scenario, const Parameters& parameters, std::span<Rate> rates);

}  // namespace marklab
