#pragma once

// A field on a fine grid can take most of a study's time, although only the few cells under the points are read. A dry
// run times the alternative, `grid: points`, and suggests it where it would pay.

#include <string>
#include <vector>

#include "studies/study_file/study.hpp"

namespace marklab {

/// Returns a sentence for each field of this cell that would be much quicker to draw at the points. A replicate of the
/// cell takes `seconds` on one thread.
std::vector<std::string> advice_on_fields(const Study& study, std::size_t cell, double seconds);

}  // namespace marklab
