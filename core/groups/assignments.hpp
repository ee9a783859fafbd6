#pragma once

#include <cstdint>
#include <vector>

#include "core/base/random.hpp"
#include "core/settings.hpp"

namespace marklab {

struct Subject {
  std::uint32_t group;
  std::uint32_t block;
};

/// Ways to assign subjects to their groups, which keep each block's numbers. The first is the observed one.
struct Assignments {
  std::vector<std::vector<std::uint32_t>> groups;
  bool are_all = false;  ///< There are no more than the permutations, and each is here once.
  /// The least p-value that they allow. Swapping groups of equal sizes only turns a two-sided test's curves over.
  double least_p = 0;

  Assignments(const std::vector<Subject>& subjects, const Settings& settings, const RandomStream& stream);
};

}  // namespace marklab
