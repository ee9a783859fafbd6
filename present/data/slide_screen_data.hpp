#pragma once

// The result of the command screen, for programs to read.

#include <string>

#include "present/data/data_table.hpp"
#include "present/screen_result.hpp"

namespace marklab {

/// Returns a row for each mark and control, in the order of the ranking.
DataTable screen_rows(const ScreenResult& result);
std::string screen_json(const ScreenResult& result);

}  // namespace marklab
