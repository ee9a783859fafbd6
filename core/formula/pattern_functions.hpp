#pragma once

// These are the functions in formulas whose value at a point depends on the other points, such as mean(e), rank(e) and
// neighbour_sum(e, d). Each works on whole columns, so it can be used only once a pattern's points have been drawn.

#include <span>
#include <string_view>
#include <vector>

#include "core/space/space.hpp"

namespace marklab {

struct PatternFunction {
  using Values = std::vector<double>;

  std::string_view name;
  std::size_t arguments;

  /// Each argument, like the result, has a value for each point. There must be at least one point.
  Values (*values)(const std::vector<Values>& arguments, const Space& space, const std::vector<Point>& points);
};

const std::vector<PatternFunction>& pattern_functions();

}  // namespace marklab
