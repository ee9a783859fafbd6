#pragma once

// The curves of a large pattern when nothing is tested. There is then only one labelling, so the pair engine's lanes
// and its stored pairs would be wasted. One scan of the pairs serves all functions of the plan instead. The curves
// agree with the engine's within its stated error.

#include "core/base/parallel.hpp"
#include "inference/prepared_pattern.hpp"

namespace marklab {

/// Fills in the result's curves and estimates, and returns true. It returns false, and leaves the result alone, if the
/// pair engine has to do the work: for a test, a small pattern, or a kernel or edge correction that a scan lacks.
bool estimate_by_scan(const PreparedPattern& pattern, const Progress& progress, Result& result);

}  // namespace marklab
