#include "core/engine/simd/self_check.hpp"

#include <algorithm>
#include <cmath>

#include "core/engine/simd/kernels.hpp"

namespace marklab::simd {
namespace {

/// The portable kernels may round twice where a fused multiply-add rounds once, so results can differ in their last
/// bits. The probes' inputs are small whole numbers, so that a wrong lane or a missed term differs by far more.
constexpr double kRelativeTolerance = 1e-5;

bool agree(const std::vector<double>& found, const std::vector<double>& portable) {
  return std::equal(found.begin(), found.end(), portable.begin(), portable.end(),
                    [](double a, double b) { return std::abs(a - b) <= kRelativeTolerance * std::abs(b); });
}

/// Returns the first probe whose result with this instruction set differs from the portable result, or a null.
const KernelProbe* first_to_disagree(const std::vector<KernelProbe>& probes, const std::string& instruction_set) {
  for (const KernelProbe& probe : probes) {
    use_instruction_set(kPortableSet);
    const auto portable = probe.run();
    use_instruction_set(instruction_set);
    if (!agree(probe.run(), portable)) return &probe;
  }
  return nullptr;
}

}  // namespace

std::vector<KernelFault> fall_back_from_faulty_kernels(const std::vector<KernelProbe>& probes) {
  const auto sets = instruction_sets();
  std::vector<KernelFault> faults;
  auto set = std::find(sets.begin(), sets.end(), instruction_set_in_use());
  for (; *set != kPortableSet; ++set) {
    const KernelProbe* faulty = first_to_disagree(probes, *set);
    if (faulty == nullptr) break;
    faults.push_back({.instruction_set = *set, .kernel = faulty->kernel});
  }
  use_instruction_set(*set);
  return faults;
}

}  // namespace marklab::simd
