#pragma once

// The null distribution of a comparison of groups comes from resampling the subjects' curves, in one of two ways.
//
// Shuffling gives each subject another group. That is exact if the groups are alike in every respect. It rejects too
// often if one group's curves are noisier, as they are when its patterns have fewer points.
//
// With random signs, every subject stays in its group, and its deviation from the common mean curve is kept or turned
// over. Each group then keeps its own noise. This is approximate.

#include <cstdint>
#include <vector>

#include "core/base/random.hpp"
#include "inference/plan/plan.hpp"

namespace marklab {

struct Subject {
  std::uint32_t group;
  std::uint32_t block;
};

/// What one resample does with one subject.
struct Placement {
  std::uint16_t group;
  /// If this is set, the subject's deviation from the common mean curve has its sign reversed.
  bool is_turned = false;
};

struct Resamples {
  /// Each resample has a placement for each subject. The first resample is the observed one.
  std::vector<std::vector<Placement>> placements;
  /// If there are no more possible resamples than permutations, each is listed once, and this is set.
  bool are_all = false;
  /// No test with these resamples can have a smaller p-value than this.
  double least_p = 0;
  /// This is what `least_p` would be if every possible resample were listed.
  double least_p_of_all = 0;
};

/// Returns the observed resample, in which each subject stays in its group and keeps its curve.
std::vector<Placement> as_observed(const std::vector<Subject>& subjects);

/// Assigns the subjects to groups in ways that keep each block's numbers.
Resamples shuffle_subjects(const std::vector<Subject>& subjects, const TestPlan& plan, const RandomStream& stream);

/// Gives each subject's deviation a random sign. The subjects' blocks are ignored.
Resamples flip_signs(const std::vector<Subject>& subjects, const TestPlan& plan, const RandomStream& stream);

}  // namespace marklab
