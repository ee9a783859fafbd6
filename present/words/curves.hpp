#pragma once

// Shows curves that were estimated without a test, for a terminal.

#include <string>

#include "present/pattern_result.hpp"

namespace marklab {

std::string curves_text(const PatternResult& result);

}  // namespace marklab
