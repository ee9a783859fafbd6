#pragma once

#include "studies/study_file/resolved_map.hpp"

namespace marklab {

/// Parameters in the order in which they are written, each with its values.
using ParameterLists = std::vector<std::pair<std::string, std::vector<double>>>;

inline constexpr std::size_t kMostCells = 5'000;

/// Those under a study's or a scenario's key, after `inherited`, whose values they may replace.
ParameterLists read_parameters(const YamlNode& owner, ParameterLists inherited, std::vector<std::string>& warnings);

/// Every combination of the values, the last parameter changing fastest.
std::vector<Parameters> cross(const ParameterLists& lists, const YamlNode& owner);

}  // namespace marklab
