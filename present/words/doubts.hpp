#pragma once

#include <string>

#include "inference/diagnostics.hpp"

namespace marklab {

std::string describe(const Doubt& doubt, const Pattern& pattern);

/// Returns the warnings about unused options, and about a normalisation that the user may not have meant.
std::vector<std::string> warnings_about(const Plan& plan);

std::string describe(const UnusedOption& option);
std::string normalisation_warning(const Plan& plan);

}  // namespace marklab
