#pragma once

// Results revision 2 gave wrong answers for four combinations of options. A study that has one of them can be read
// and replayed as it was computed, but nothing may be added to it.
//
// - With two marks, the null model autocorrelated broke the link between the marks of one point.
// - A local test divided by a mean that could be negative, which reversed its sides.
// - The correlation of two marks was upside down if their means had opposite signs. It is replayed with the right sign.
// - Naming the default bandwidth of the intensity selected the local normalisation.

#include <string>

#include "studies/study_file/study.hpp"

namespace marklab {

/// Describes the first of these faults that affects the study, which must have been read with `as_revision_2`. The text
/// is empty if no fault does.
std::string past_fault_in(const Study& study);

}  // namespace marklab
