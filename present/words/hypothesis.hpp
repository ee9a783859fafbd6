#pragma once

// What a comparison of groups asks, in words. The same sentences serve data and studies, so that a reader can always
// see which group's curve is subtracted from which.

#include <string>
#include <vector>

#include "core/choices.hpp"

namespace marklab {

/// Returns the question as a clause that begins with "whether". Without a reference, each group is compared with every
/// later one.
std::string describe_hypothesis(const std::vector<std::string>& groups, const std::string& reference,
                                Alternative alternative);

/// Returns a warning if the test is one-sided and its direction follows only from the order of the groups. Otherwise
/// the text is empty.
std::string doubt_about_direction(const std::vector<std::string>& groups, const Plan& plan);

}  // namespace marklab
