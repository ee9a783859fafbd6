#pragma once

// Says how one variant analysed the patterns of one cell. It uses the sentences of a single analysis, but tells of the
// rules that held for every pattern, where a single analysis tells of the values that those rules gave.

#include <string>
#include <vector>

#include "present/words/references.hpp"
#include "studies/study_file/study.hpp"

namespace marklab {

/// Says which curves a variant estimates. The list is empty for a script.
std::vector<std::string> describe_curves(const Variant& variant);

/// Says how those curves were estimated and tested. `version` is that of the marklab which computed the results. No
/// script is run.
Paragraph describe_variant(const Study& study, std::size_t cell, const Variant& variant, const std::string& version);

/// Says what a variant tests or estimates, in a sentence that lacks its opening "The" and its full stop.
std::string describe_target(const Study& study, std::size_t cell, const Variant& variant);

/// If a variant compares so few subjects that it uses every possible resample, returns their number. Otherwise it is 0.
std::size_t count_if_all_resamples_are_used(const CellSetup& setup, const Variant& variant);

/// Says in which options a variant differs from `first`. Neither may be a script.
std::string describe_changed_options(const Variant& variant, const Variant& first);

}  // namespace marklab
