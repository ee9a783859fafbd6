#pragma once

// These are small numerical helpers that every folder uses. None of them checks its input: a mean or a quantile needs
// at least one value, and a variance needs two.

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>
#include <vector>

namespace marklab {

inline constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();
inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

constexpr double square(double value) { return value * value; }

/// The values are summed as differences from the first value, so that a large common offset costs no digits.
inline double mean(std::span<const double> values) {
  double sum = 0;
  for (const double value : values) sum += value - values[0];
  return values[0] + sum / static_cast<double>(values.size());
}

/// Returns the sample variance, whose divisor is n - 1.
inline double variance(std::span<const double> values) {
  const double centre = mean(values);
  double sum = 0;
  for (const double value : values) sum += square(value - centre);
  return sum / static_cast<double>(values.size() - 1);
}

/// Interpolates linearly between the sorted values, as R's default (type 7) does. No value may be NaN.
inline double quantile(std::vector<double> values, double probability) {
  const double position = probability * static_cast<double>(values.size() - 1);
  const auto below = values.begin() + static_cast<std::ptrdiff_t>(position);
  std::nth_element(values.begin(), below, values.end());
  if (below + 1 == values.end()) return *below;
  return *below + (position - std::floor(position)) * (*std::min_element(below + 1, values.end()) - *below);
}

/// Returns the different values, in rising order.
inline std::vector<double> distinct(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

}  // namespace marklab
