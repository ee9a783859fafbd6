#pragma once

// Chooses the instruction sets that the kernels are compiled for, and picks among them at run time. Highway calls an
// instruction set a target. This header configures Highway, so it must be included before any of Highway's headers.

#include <type_traits>

// The kernels are compiled for AVX-512, AVX2 and a portable target, which on 64-bit Arm is NEON. The other x86 targets
// would add build time and no user. SVE's vectors have no fixed size, and so cannot be kept in arrays. A target is a
// bit, and the bits below HWY_AVX3 are the later extensions of AVX-512, of which each release of Highway has more.
#define MARKLAB_UNUSED_TARGETS (HWY_SSSE3 | HWY_SSE4 | (HWY_AVX3 - 1) | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)

#ifdef MARKLAB_SANITIZE

// The sanitisers take minutes to instrument the pair loop for each target, so AVX-512 is left out.
#define HWY_DISABLED_TARGETS (MARKLAB_UNUSED_TARGETS | HWY_AVX3)
#else
#define HWY_DISABLED_TARGETS MARKLAB_UNUSED_TARGETS
#endif

namespace marklab::simd {

enum class Target { kAvx512, kAvx2, kPortable };

/// Returns the best target that the machine can run, unless use_instruction_set has forced another.
Target chosen_target();

template <class Kernel>
Kernel for_chosen_target(std::type_identity_t<Kernel> avx512, std::type_identity_t<Kernel> avx2, Kernel portable) {
  const Target target = chosen_target();
  return target == Target::kAvx512 ? avx512 : (target == Target::kAvx2 ? avx2 : portable);
}

}  // namespace marklab::simd

// Gives the version of a kernel for the chosen target. Highway's own dispatch is not used because it needs Highway's
// library, whose version 1.0 spends 5 ms on timing a clock as it is loaded.
#define MARKLAB_DISPATCH(name) \
  for_chosen_target(HWY_CHOOSE_AVX3(name), HWY_CHOOSE_AVX2(name), &HWY_STATIC_DISPATCH(name))
