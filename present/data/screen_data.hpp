#pragma once

// Writes a screen of many marks for programs to read, with the marks in the order of their ranks.

#include <string>

#include "present/data/data_table.hpp"
#include "present/pattern_result.hpp"

namespace marklab {

/// Returns a row for each mark and test. A test that failed has a reason in place of its numbers.
DataTable screen_rows(const PatternResult& result);

/// Returns the JSON of an ordinary test, with each mark's rank and effect. Only tests that reject have curves.
std::string screen_json(const PatternResult& result);

}  // namespace marklab
