#pragma once

#include <algorithm>
#include <initializer_list>

#include "core/base/moments.hpp"

namespace marklab {

/// Bounds on a value. Arithmetic on intervals bounds a formula over a whole box, which sampling never can.
struct Interval {
  double low;
  double high;

  static constexpr Interval everything() { return {-kInfinity, kInfinity}; }

  /// The hull of these values; everything if one is not a number.
  static Interval of(std::initializer_list<double> values) {
    if (std::any_of(values.begin(), values.end(), [](double value) { return std::isnan(value); })) return everything();
    return {std::min(values), std::max(values)};
  }

  [[nodiscard]] bool contains(double value) const { return low <= value && value <= high; }
};

}  // namespace marklab
