#pragma once

#include "inference/analysis.hpp"
#include "inference/groups/resamples.hpp"
#include "inference/groups/sampling_noise.hpp"

namespace marklab {

/// Welch's t of one group less another, in its part of the envelope.
struct Contrast {
  std::uint32_t first;
  std::uint32_t second;
  Envelope envelope;
};

/// Returns the pairs of groups to compare. Each other group is compared with the reference. Without a reference, each
/// group is compared with every later one. Throws InputError if the reference is not among the groups.
std::vector<Contrast> contrasts_among(const std::vector<std::string>& groups, const std::string& reference);

/// Whether groups differ in one curve. Its own envelope has only the p-value and the decision.
struct GroupTest : MarkTest {
  std::vector<std::vector<double>> subject_curves;  ///< Empty for a subject that has none.
  std::vector<std::size_t> patterns_used;           ///< For each subject.
  std::vector<std::size_t> distances;      ///< At which every subject that has a curve has a value, from r_min on.
  std::vector<std::vector<double>> means;  ///< For each group, at those distances.
  std::vector<Contrast> contrasts;
  std::size_t assignments = 0;  ///< This counts the resamples, including the observed one.
  bool are_all = false;
  double least_p = 0;
};

/// Completes a test that has its subjects' curves. Throws Untestable if they allow none.
void test_groups(GroupTest& test, const std::vector<Subject>& subjects, const std::vector<SamplingNoise>& noises,
                 const std::vector<std::string>& groups, const std::vector<double>& r, const Settings& settings,
                 const RandomStream& stream);

}  // namespace marklab
