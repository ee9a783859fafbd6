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

}  // namespace marklab
