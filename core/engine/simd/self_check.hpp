#pragma once

// A binary may run on a processor that no test has seen, and may have been built by a compiler that no test has used.
// So before any work, each kernel of the chosen instruction set runs on a tiny input, and its result is compared with
// that of the portable kernel.

#include <functional>
#include <string>
#include <vector>

namespace marklab::simd {

/// Runs a kernel on a fixed input, with whichever instruction set is in use, and returns all that the kernel computed.
struct KernelProbe {
  std::string kernel;
  std::function<std::vector<double>()> run;
};

/// Returns a probe for each kernel that contributes to a result.
std::vector<KernelProbe> kernel_probes();

/// A kernel of this instruction set disagreed with the portable kernel.
struct KernelFault {
  std::string instruction_set;
  std::string kernel;
};

/// Checks the instruction set that is in use. If any probe disagrees, the next best set is checked in its place, and so
/// on down to the portable set. Leaves the first sound set in use, and returns a fault for each set that was given up.
/// This must not be called while a kernel runs.
std::vector<KernelFault> fall_back_from_faulty_kernels(const std::vector<KernelProbe>& probes);

}  // namespace marklab::simd
