#pragma once

// This is the table of the operators and functions that formulas can apply to one point's numbers. The parser looks
// names up in the table, so a new function needs only a new entry. Its `bound` may be too wide but never too narrow,
// because the simulation of points relies on it.

#include <span>
#include <string_view>

#include "core/base/random.hpp"
#include "core/formula/interval.hpp"

namespace marklab {

/// A random operation has only `draw`, and every other has `value` and `bound`. Each of these functions is given a
/// pointer to `arguments` consecutive values.
struct FormulaOperation {
  std::string_view name;
  std::size_t arguments;
  double (*value)(const double*) = nullptr;
  Interval (*bound)(const Interval*) = nullptr;
  double (*draw)(const double*, RandomStream&) = nullptr;
};

/// Returns all operations. The name "-" occurs twice, with one argument and with two.
std::span<const FormulaOperation> operations();

}  // namespace marklab
