#pragma once

// These are the random functions that a formula may call, such as normal(mean, sd). A draw never throws. It is NaN if a
// parameter is out of range.

#include <vector>

#include "core/formula/operations.hpp"

namespace marklab {

std::vector<FormulaOperation> random_draws();

}  // namespace marklab
