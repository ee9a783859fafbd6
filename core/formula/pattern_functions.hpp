#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "core/space/space.hpp"

namespace marklab {

/// A function in formulas whose value at a point depends on the other points.
struct PatternFunction {
  using Values = std::vector<double>;

  std::string_view name;
  std::size_t arguments;
  /// Each argument, like the result, has a value for each point.
  Values (*values)(const std::vector<Values>& arguments, const Space& space, const std::vector<Point>& points);
};

const std::vector<PatternFunction>& pattern_functions();

}  // namespace marklab
