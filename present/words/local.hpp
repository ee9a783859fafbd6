#pragma once

// Words the tests of single points. The text counts the points that stand out, and only the rows list them all.

#include "present/data/text_table.hpp"
#include "present/pattern_result.hpp"

namespace marklab {

/// Says how many permutations would let a single point stand out in any of the tests. It is empty if there were enough.
std::string advice_on_local_permutations(const Result& result);

/// Returns a table with a row for each test, which counts the points that stand out.
TextTable local_table(const PatternResult& result);

/// Returns sentences on what the table means, and on what it cannot tell.
std::vector<std::string> local_findings(const PatternResult& result);

std::string local_text(const PatternResult& result);

}  // namespace marklab
