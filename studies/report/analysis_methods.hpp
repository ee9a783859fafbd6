#pragma once

// The parts of a study's Methods that say what was tested or estimated, and how. marklab's first variant is described
// in full, and each other variant by what it changes.

#include <set>
#include <string>
#include <vector>

#include "present/words/references.hpp"
#include "studies/study_file/study.hpp"

namespace marklab {

/// Returns paragraphs on the null hypotheses that were tested, and the functions that were estimated.
std::vector<std::string> describe_targets(const Study& study);

/// Returns paragraphs on the analysis, and adds the works that they cite to `cited`. `version` is that of the marklab
/// which computed the results.
std::vector<std::string> describe_analyses(const Study& study, const std::string& version, std::set<Work>& cited);

}  // namespace marklab
