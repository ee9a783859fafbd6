#pragma once

#include "inference/groups/resamples.hpp"
#include "inference/groups/sampling_noise.hpp"
#include "inference/result.hpp"

namespace marklab {

/// Returns the pairs of groups to compare. Each other group is compared with the reference. Without a reference, each
/// group is compared with every later one. Throws InputError if the reference is not among the groups.
std::vector<Contrast> contrasts_among(const std::vector<std::string>& groups, const std::string& reference);

/// A p-value such as 2 / 40 must count as within the level 0.05, however it was rounded.
inline bool is_within_level(double p_value, double alpha) {
  constexpr double kRoundingMargin = 1e-12;
  return p_value <= alpha * (1 + kRoundingMargin);
}

/// Completes a test that has its subjects' curves. Throws Untestable if they allow none.
void test_groups(MarkTest& test, const std::vector<Subject>& subjects, const std::vector<SamplingNoise>& noises,
                 const std::vector<std::string>& groups, const std::vector<double>& r, const Plan& plan,
                 const RandomStream& stream);

}  // namespace marklab
