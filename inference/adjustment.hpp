#pragma once

// Adjusts p-values for the number of tests: Holm's for the chance of any false rejection, and Benjamini and Hochberg's
// for the false discovery rate.

#include <span>
#include <vector>

#include "inference/result.hpp"

namespace marklab {

// These two functions return the adjusted p-values in the order given. `tried` counts the tests of the family, and may
// exceed the number of p-values.
std::vector<double> holm(std::span<const double> p_values, std::size_t tried);
std::vector<double> benjamini_hochberg(std::span<const double> p_values, std::size_t tried);

/// Fills in `p_holm` and `p_fdr`. Each statistic in each weighting is a family of its own, over the marks.
void adjust_over_marks(std::span<MarkTest* const> tests);

}  // namespace marklab
