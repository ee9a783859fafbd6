#pragma once

// The instruction sets that the kernels are compiled for: AVX-512, AVX2 and the portable one, which on 64-bit Arm is
// NEON. The other x86 ones would add build time and no user. SVE's vectors have no size, and so cannot stand in arrays.
#define MARKLAB_UNUSED_TARGETS (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)

#ifdef MARKLAB_SANITIZE
// Each target of the pair loop takes minutes to instrument.
#define HWY_DISABLED_TARGETS (MARKLAB_UNUSED_TARGETS | HWY_AVX3)
#else
#define HWY_DISABLED_TARGETS MARKLAB_UNUSED_TARGETS
#endif
