#pragma once

// Words a screen of many marks, as a ranking with false discovery rates.

#include <string>
#include <vector>

#include "present/data/text_table.hpp"
#include "present/pattern_result.hpp"

namespace marklab {

/// Returns a table with a row for each mark, in the order of `rank_marks`.
TextTable screen_table(const PatternResult& result);

/// Returns sentences on how many marks stand out, and on what else would explain that.
std::vector<std::string> screen_findings(const PatternResult& result);

std::string screen_text(const PatternResult& result);

}  // namespace marklab
