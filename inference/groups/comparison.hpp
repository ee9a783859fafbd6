#pragma once

#include "inference/groups/group_test.hpp"

namespace marklab {

inline constexpr std::size_t kMostGroups = 30;

/// Patterns of subjects in groups. All patterns have the same marks.
struct Experiment {
  std::vector<std::string> groups;
  std::vector<Subject> subjects;
  std::vector<Pattern> patterns;
  std::vector<std::size_t> subject_of;  ///< Each pattern.
};

struct Comparison {
  Settings settings;  ///< With the r_max and the smoothing bandwidth that all patterns share.
  std::vector<double> r;
  std::vector<GroupTest> tests;       ///< By mark, statistic and weighting.
  std::vector<std::string> left_out;  ///< For each pattern, why it lacks a curve that was tested, if it does.
  std::vector<EstimatedFunction> functions;
  /// This counts each pattern's pairs of points within r_max. The count is 0 for a pattern that has no curves.
  std::vector<double> pairs;
};

/// Tests whether the groups differ in their curves, with the subject as the unit. Without marks, the curves are the
/// settings' function of the points alone.
Comparison compare_groups(const Experiment& experiment, const Settings& settings, const RandomStream& stream,
                          const Progress& progress = {});

}  // namespace marklab
