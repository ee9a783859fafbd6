#pragma once

// Some options have an effect only together with others, as trend_scale does with the trend null. To ignore one in
// silence would let the user believe that it had worked. To refuse it would break scripts that pass it. So it gets a
// warning. An option at its default never gets one.

#include <string>
#include <vector>

#include "core/space/space.hpp"
#include "inference/options/options.hpp"

namespace marklab {

/// What a command, or a variant of a study, does with its settings.
enum class Task {
  kAnalysis,     ///< The function that the settings name is estimated, and is tested if there are permutations.
  kEveryCurve,   ///< The mark correlation, the pair correlation and the K-function are all estimated.
  kComparison,   ///< Groups of patterns are compared.
  kMapAtPoints,  ///< The intensity and the marks are mapped at the points.
  kMapOnGrid     ///< The intensity and the marks are mapped on a grid.
};

inline bool is_map(Task task) { return task == Task::kMapAtPoints || task == Task::kMapOnGrid; }

struct SettingsInUse {
  /// These are the settings as the user gave them, before the space's defaults are filled in.
  const Settings& settings;
  const Space& space;
  Task task;
  bool has_marks;
  bool is_study = false;
};

struct IdleOption {
  std::string name;
  std::string warning;
};

/// Returns the options that the user has changed from their defaults, but that have no effect.
std::vector<IdleOption> idle_options(const SettingsInUse& use);

/// Returns a warning if an option of the intensity has selected the local normalisation, which is biased. Otherwise the
/// text is empty.
std::string doubt_about_normalisation(const SettingsInUse& use);

}  // namespace marklab
