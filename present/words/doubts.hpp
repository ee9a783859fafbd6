#pragma once

#include <string>

#include "inference/diagnostics.hpp"

namespace marklab {

std::string describe(const Doubt& doubt, const Pattern& pattern);

}  // namespace marklab
