#pragma once

// Words the warning that marklab has given up a set of vector instructions.

#include <string>

#include "core/engine/simd/self_check.hpp"

namespace marklab {

std::string describe(const simd::KernelFault& fault, const std::string& instruction_set_in_use);

}  // namespace marklab
