#pragma once

#include <string>
#include <vector>

#include "io/pattern_result.hpp"
#include "io/write/text_table.hpp"

namespace marklab {

/// A row for each mark, the plainest first.
TextTable screen_table(const PatternResult& result);

/// How many marks stand out, and what else would explain that.
std::vector<std::string> screen_findings(const PatternResult& result);

std::string screen_text(const PatternResult& result);

}  // namespace marklab
