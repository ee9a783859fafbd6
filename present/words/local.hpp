#pragma once

#include "inference/local/discoveries.hpp"
#include "present/data/text_table.hpp"
#include "present/pattern_result.hpp"

namespace marklab {

/// A row for each test, with how many points stand out.
TextTable local_table(const PatternResult& result);

/// What the table means, and what it cannot tell.
std::vector<std::string> local_findings(const PatternResult& result);

std::string local_text(const PatternResult& result);

}  // namespace marklab
