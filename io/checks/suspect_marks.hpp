#pragma once

// Looks for marks that were read without fault, but may not mean what they say.

#include "core/pattern.hpp"
#include "io/checks/reading_doubt.hpp"

namespace marklab {

/// Returns doubts about categories that differ only in case, and about codes for a missing value, such as -999, which
/// are the least or the greatest number. `marks` must be dense.
ReadingDoubts doubts_about_marks(const Marks& marks);

}  // namespace marklab
