// Finds the instruction sets that the processor supports, and remembers which of them the kernels use.

#include "core/engine/simd/targets.hpp"
// targets.hpp configures Highway, so it must come before Highway's headers.
#include <hwy/detect_targets.h>

#include "core/base/error.hpp"
#include "core/engine/simd/kernels.hpp"

namespace marklab::simd {
namespace {

struct InstructionSet {
  std::string name;
  Target target;
};

/// Returns the instruction sets that were compiled and that this processor supports, best first.
const std::vector<InstructionSet>& available() {
  static const auto sets = [] {
    std::vector<InstructionSet> found;
#if HWY_ARCH_X86
    const bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                          __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
    const bool has_avx512 = has_avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                            __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw") &&
                            __builtin_cpu_supports("avx512cd");
    if (has_avx512 && (HWY_TARGETS & HWY_AVX3) != 0) found.push_back({"avx512", Target::kAvx512});
    if (has_avx2 && (HWY_TARGETS & HWY_AVX2) != 0) found.push_back({"avx2", Target::kAvx2});
#endif
    found.push_back({kPortableSet, Target::kPortable});
    return found;
  }();
  return sets;
}

Target& chosen() {
  static Target target = available()[0].target;
  return target;
}

}  // namespace

Target chosen_target() { return chosen(); }

std::vector<std::string> instruction_sets() {
  std::vector<std::string> names;
  for (const auto& set : available()) names.push_back(set.name);
  return names;
}

std::string instruction_set_in_use() {
  for (const auto& set : available()) {
    if (set.target == chosen()) return set.name;
  }
  return kPortableSet;
}

void use_instruction_set(const std::string& name) {
  for (const auto& set : available()) {
    if (set.name != name) continue;
    chosen() = set.target;
    return;
  }
  fail("this machine has no instruction set {}. {}", quote(name), suggest(name, instruction_sets()));
}

}  // namespace marklab::simd
