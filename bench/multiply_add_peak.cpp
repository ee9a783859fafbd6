// Prints each vector instruction set with its multiply-adds a second on one core.

#include <fmt/format.h>

#include <chrono>

#include "core/engine/simd/kernels.hpp"

int main() try {
  using namespace marklab;
  for (const std::string& set : simd::instruction_sets()) {
    if (set == "portable") continue;
    simd::use_instruction_set(set);
    const auto start = std::chrono::steady_clock::now();
    const double count = simd::spin_multiply_adds(100'000'000);
    fmt::print("{} {}\n", set, count / std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
} catch (const std::exception& error) {
  std::puts(error.what());
  return 1;
}
