#pragma once

// An Interval bounds a value from both sides. Evaluating a formula on intervals bounds it over a whole box, whereas
// sampling could miss a narrow peak.

#include <algorithm>
#include <initializer_list>

#include "core/base/moments.hpp"

namespace marklab {

struct Interval {
  double low;
  double high;

  static constexpr Interval everything() { return {-kInfinity, kInfinity}; }

  /// Returns the smallest interval that holds these values, or `everything()` if any of them is NaN.
  static Interval of(std::initializer_list<double> values) {
    if (std::any_of(values.begin(), values.end(), [](double value) { return std::isnan(value); })) return everything();
    return {std::min(values), std::max(values)};
  }

  [[nodiscard]] bool contains(double value) const { return low <= value && value <= high; }
};

}  // namespace marklab
