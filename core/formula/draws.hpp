#pragma once

#include <vector>

#include "core/formula/operations.hpp"

namespace marklab {

/// The random functions of formulas. A draw is not a number if a parameter is out of its range.
std::vector<FormulaOperation> random_draws();

}  // namespace marklab
