#pragma once

// Words the warnings that follow from the plan alone, before anything is computed.

#include <string>
#include <vector>

#include "inference/plan/plan.hpp"

namespace marklab {

/// Returns the warnings about unused options, and about a normalisation or a model that the user may not have meant.
std::vector<std::string> warnings_about(const Plan& plan);

// A study file gives each warning at the line that caused it, so it needs them one by one.
std::string describe(const UnusedOption& option);
std::string normalisation_warning(const Plan& plan);
std::optional<std::string> warning_about_sums(const Plan& plan);

}  // namespace marklab
