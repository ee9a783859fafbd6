#pragma once

// The part of a study's Methods that says how its data were generated. It is worded from the text of the study file, so
// that formulas and parameters appear as their author wrote them.

#include <string>
#include <vector>

#include "studies/study_file/study.hpp"

namespace marklab {

/// Returns paragraphs on each scenario's window, parameters, points and marks, and on the notation of their formulas.
std::vector<std::string> describe_generation(const Study& study);

}  // namespace marklab
