#pragma once

#include <span>
#include <string_view>

#include "core/base/random.hpp"
#include "core/formula/interval.hpp"

namespace marklab {

/// An operator or function of formulas. A random one has `draw`; every other has `value` and `bound`.
struct FormulaOperation {
  std::string_view name;
  std::size_t arguments;
  double (*value)(const double*);
  Interval (*bound)(const Interval*);
  double (*draw)(const double*, RandomStream&) = nullptr;
};

std::span<const FormulaOperation> operations();

}  // namespace marklab
