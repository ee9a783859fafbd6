#pragma once

#include <string>

#include "core/engine/simd/kernels.hpp"

namespace marklab::simd {

/// Makes the kernels use the named instruction set while this object lives.
struct ForcedInstructionSet {
  explicit ForcedInstructionSet(const std::string& name) { use_instruction_set(name); }
  ~ForcedInstructionSet() { use_instruction_set(instruction_sets()[0]); }
  ForcedInstructionSet(const ForcedInstructionSet&) = delete;
  ForcedInstructionSet& operator=(const ForcedInstructionSet&) = delete;
};

}  // namespace marklab::simd
