#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/settings.hpp"

namespace marklab {

/// In the order of StatisticKind.
std::vector<std::string> statistic_names();

/// A list with commas; those inside a formula's brackets do not part it.
std::vector<Statistic> parse_statistics(std::string_view list);

}  // namespace marklab
