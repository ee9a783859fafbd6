#pragma once

#include <type_traits>

// The instruction sets that the kernels are compiled for: AVX-512, AVX2 and the portable one, which on 64-bit Arm is
// NEON. The other x86 ones would add build time and no user. SVE's vectors have no size, and so cannot stand in arrays.
#define MARKLAB_UNUSED_TARGETS (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)

#ifdef MARKLAB_SANITIZE
// Each target of the pair loop takes minutes to instrument.
#define HWY_DISABLED_TARGETS (MARKLAB_UNUSED_TARGETS | HWY_AVX3)
#else
#define HWY_DISABLED_TARGETS MARKLAB_UNUSED_TARGETS
#endif

namespace marklab::simd {

enum class Target { kAvx512, kAvx2, kPortable };

Target chosen_target();

template <class Kernel>
Kernel for_chosen_target(std::type_identity_t<Kernel> avx512, std::type_identity_t<Kernel> avx2, Kernel portable) {
  const Target target = chosen_target();
  return target == Target::kAvx512 ? avx512 : (target == Target::kAvx2 ? avx2 : portable);
}

}  // namespace marklab::simd

// Highway's own dispatch needs its library, whose version 1.0 spends 5 ms on timing a clock as it is loaded.
#define MARKLAB_DISPATCH(name) \
  for_chosen_target(HWY_CHOOSE_AVX3(name), HWY_CHOOSE_AVX2(name), &HWY_STATIC_DISPATCH(name))
