#pragma once

// In a scenario with the key `groups`, each replicate is a whole experiment: groups of subjects, with one or more
// patterns from each subject. This file reads the keys `groups`, `subjects`, `patterns` and `subject_draws`.

#include "studies/study_file/model_reader.hpp"

namespace marklab {

/// One group of a scenario whose replicates are whole experiments.
struct ExperimentGroup {
  std::string name;
  Parameters parameters;  ///< These are the cell's parameters and the group's own, which take precedence.
  std::size_t subjects;
  std::size_t patterns;                                        ///< Each subject has this many patterns.
  std::vector<std::pair<std::string, Formula>> subject_draws;  ///< A formula may use the draws before it.
};

/// Draws the group's `subject_draws` for one subject. Throws Untestable if a draw is not a finite number.
Parameters draw_for_subject(const ExperimentGroup& group, const RandomStream& stream);

/// Returns the scenario's groups, and records them in `resolved`. The list is empty if the scenario is not an
/// experiment. Throws InputError if a key is missing, has a bad value, or is given without `groups`.
std::vector<ExperimentGroup> read_experiment_groups(const YamlNode& scenario, const Parameters& parameters,
                                                    nlohmann::json& resolved);

}  // namespace marklab
