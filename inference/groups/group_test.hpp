#pragma once

// Tests whether groups of subjects differ in their curves. Each contrast of two groups gives Welch's t at each
// distance. All contrasts are joined end to end and ranked in one global envelope, so they share one p-value.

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

/// Completes a test whose `groups.subject_curves` are filled in. `noises` has an entry for each subject. Throws
/// Untestable if the curves allow no test, and InputError if the reference is unknown or the memory is too small.
void test_groups(MarkTest& test, const std::vector<Subject>& subjects, const std::vector<SamplingNoise>& noises,
                 const std::vector<std::string>& groups, const std::vector<double>& r, const Plan& plan,
                 const RandomStream& stream);

}  // namespace marklab
