#pragma once

// Looks for marks that were read without fault, but may not mean what they say.

#include "core/pattern.hpp"
#include "io/checks/reading_doubt.hpp"

namespace marklab {

/// Returns doubts about categories that differ only in case, and about codes for a missing value, such as -999, which
/// are the least or the greatest number. `marks` must be dense.
ReadingDoubts doubts_about_marks(const Marks& marks);

/// Returns a doubt if the mark holds numbers that are no amounts: numbered classes, or directions. Its name must say
/// so, and its values must fit.
ReadingDoubts doubts_about_meaning(const Marks& marks);

/// Returns the least or the greatest value, or both, if it seems to be a code for a missing one. No value may be NaN.
std::vector<double> missing_value_codes(const std::vector<double>& values, bool are_coordinates);

}  // namespace marklab
