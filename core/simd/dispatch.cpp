#include "core/simd/targets.hpp"
// That must come first.
#include <hwy/targets.h>

#include "core/base/error.hpp"
#include "core/simd/kernels.hpp"

namespace marklab::simd {
namespace {

struct InstructionSet {
  std::string name;
  std::int64_t target;
};

const std::vector<InstructionSet>& available() {
  static const auto sets = [] {
    std::vector<InstructionSet> found;
    const std::int64_t supported = HWY_SUPPORTED_TARGETS & HWY_TARGETS;
    if ((supported & HWY_AVX3) != 0) found.push_back({"avx512", HWY_AVX3});
    if ((supported & HWY_AVX2) != 0) found.push_back({"avx2", HWY_AVX2});
    found.push_back({"portable", HWY_STATIC_TARGET});
    return found;
  }();
  return sets;
}

}  // namespace

std::vector<std::string> instruction_sets() {
  std::vector<std::string> names;
  for (const auto& set : available()) names.push_back(set.name);
  return names;
}

void use_instruction_set(const std::string& name) {
  for (const auto& set : available()) {
    if (set.name != name) continue;
    if constexpr ((HWY_TARGETS & (HWY_TARGETS - 1)) != 0) hwy::SetSupportedTargetsForTest(set.target);
    return;
  }
  fail("this machine has no instruction set {}. {}", quote(name), suggest(name, instruction_sets()));
}

}  // namespace marklab::simd
