#pragma once

#include <string>

#include "core/diagnostics.hpp"

namespace marklab {

std::string describe(const Doubt& doubt, const Pattern& pattern);

}  // namespace marklab
