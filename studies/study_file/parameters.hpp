#pragma once

// Reads the key `parameters` of a study or a scenario, and crosses the lists of values. Each combination of values
// makes one cell of a scenario.

#include "studies/study_file/resolved_map.hpp"

namespace marklab {

/// Parameters in the order in which they are written, each with its values.
using ParameterLists = std::vector<std::pair<std::string, std::vector<double>>>;

/// Every cell's model is prepared and kept in memory before a study runs, and crossed lists multiply quickly.
inline constexpr std::size_t kMostCells = 5'000;

/// Returns `inherited` followed by the parameters of `owner`, which is a study or a scenario. A parameter with an
/// inherited name replaces those values. Adds a warning for a list that YAML may not read as it was meant. Throws
/// InputError for a bad name or value, or for too many cells.
ParameterLists read_parameters(const YamlNode& owner, ParameterLists inherited, std::vector<std::string>& warnings);

/// Returns every combination of the values, with the last parameter changing fastest. No lists give one empty
/// combination. Throws InputError, at the line of `owner`, if there would be more than kMostCells.
std::vector<Parameters> cross(const ParameterLists& lists, const YamlNode& owner);

}  // namespace marklab
