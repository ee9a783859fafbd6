#pragma once

#include <string>

#include "present/data/data_table.hpp"
#include "present/pattern_result.hpp"

namespace marklab {

/// A row for each mark and test, by rank. One that could not be made has only its reason.
DataTable screen_rows(const PatternResult& result);

/// As that of a test, by rank. Only tests that reject have curves.
std::string screen_json(const PatternResult& result);

}  // namespace marklab
