#pragma once

#include <string>
#include <vector>

#include "present/data/text_table.hpp"
#include "present/pattern_result.hpp"

namespace marklab {

/// A row for each mark, the plainest first.
TextTable screen_table(const PatternResult& result);

/// How many marks stand out, and what else would explain that.
std::vector<std::string> screen_findings(const PatternResult& result);

std::string screen_text(const PatternResult& result);

}  // namespace marklab
