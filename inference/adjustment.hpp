#pragma once

#include <span>
#include <vector>

namespace marklab {

/// Adjusted p-values, in the order given. `tried` counts the family's tests, of which these may be only some.
std::vector<double> holm(std::span<const double> p_values, std::size_t tried);
std::vector<double> benjamini_hochberg(std::span<const double> p_values, std::size_t tried);

}  // namespace marklab
