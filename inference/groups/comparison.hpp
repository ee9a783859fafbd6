#pragma once

// Compares groups of subjects, each of which has one or more patterns. Each pattern gives a curve, and a subject's
// curve is the mean of its patterns' curves. The test resamples the subjects, and not the marks within a pattern.

#include "core/base/parallel.hpp"
#include "inference/groups/group_test.hpp"

namespace marklab {

/// Each pair of groups may get a contrast, so the time and the memory grow with the square of the number of groups.
inline constexpr std::size_t kMostGroups = 30;

/// Patterns of subjects in groups. All patterns have the same marks.
struct Experiment {
  std::vector<std::string> groups;
  std::vector<Subject> subjects;
  std::vector<Pattern> patterns;
  std::vector<std::size_t> subject_of;  ///< The index of each pattern's subject.
  bool has_blocks = false;
  /// Whether each pattern's window is the bounding box or the hull of its points.
  bool has_fitted_windows = false;
};

/// Tests whether the groups differ in their curves, with the subject as the unit. Without marks, the curves are those
/// of the points alone. A pattern that has no curve is left out, and a test that cannot be made gets a failure. Throws
/// Untestable if no pattern has a pair of points.
Result compare_groups(const Experiment& experiment, const Plan& plan, const Seed& seed, const Progress& progress = {});

}  // namespace marklab
