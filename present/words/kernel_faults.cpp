#include "present/words/kernel_faults.hpp"

#include <fmt/format.h>

namespace marklab {

std::string describe(const simd::KernelFault& fault, const std::string& instruction_set_in_use) {
  return fmt::format(
      "In a check at the start, marklab's {} code for {} disagreed with its portable code. marklab uses its {} code "
      "instead, which may be slower. Please report this, with the processor's name and marklab's version.",
      fault.instruction_set, fault.kernel, instruction_set_in_use);
}

}  // namespace marklab
