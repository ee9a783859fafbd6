#pragma once

// The forms that some statistics have for two marks and for a joint mark. The table in statistics.cpp says which
// statistic has which form. Each function throws Untestable if its normaliser is 0.

#include <vector>

#include "core/statistics/test_function.hpp"

namespace marklab {

// With two marks, `a` is taken at the first point of each pair, and `b` at the second.
TestFunction correlation_of_two(const Marks& a, const Marks& b);
TestFunction variogram_of_two(const Marks& a, const Marks& b);
TestFunction shimatani_of_two(const Marks& a, const Marks& b);

// For a joint mark, the terms of its components are summed.
TestFunction joint_correlation(const std::vector<Marks>& components);
TestFunction joint_variogram(const std::vector<Marks>& components);
TestFunction joint_shimatani(const std::vector<Marks>& components);

/// A mean within this many standard deviations of 0 may be only rounding error, so no statistic is divided by it.
inline constexpr double kLeastMeanInSds = 1e-9;

double summed_variance(const std::vector<Marks>& components);

}  // namespace marklab
