#pragma once

#include "studies/study_file/model_reader.hpp"

namespace marklab {

/// One group of a scenario whose replicates are whole experiments.
struct TrialGroup {
  std::string name;
  Parameters parameters;  ///< The cell's and its own.
  std::size_t subjects;
  std::size_t patterns;                                        ///< Of each subject.
  std::vector<std::pair<std::string, Formula>> subject_draws;  ///< Each may use the earlier ones.
};

/// Throws Untestable if one is not a finite number.
Parameters draw_for_subject(const TrialGroup& group, const RandomStream& stream);

/// None, unless the scenario has the key groups.
std::vector<TrialGroup> read_trial_groups(const YamlNode& scenario, const Parameters& parameters,
                                          nlohmann::json& resolved);

}  // namespace marklab
