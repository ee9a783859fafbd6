#pragma once

// Instruments that image a panel of genes also count probes that match nothing, and codes that no probe has. Any
// pattern in such a control is an artefact, so the controls show how many false discoveries a real slide gives.

#include <string>

namespace marklab {

/// Returns the kind of control that a mark is, such as "Blank" or "Negative Control Probe", or an empty text if it is
/// none. `feature_type` is what a 10x file says of the mark, and may be empty.
std::string kind_of_control(const std::string& name, const std::string& feature_type);

}  // namespace marklab
