#pragma once

// A lane table holds one float for each point and each labelling of a block. It has a row of simd::kLanes values for
// each point, so a loop over the labellings uses vector instructions.

#include <array>

#include "core/base/moments.hpp"
#include "core/engine/simd/kernels.hpp"

namespace marklab {

using Lanes = std::array<float, simd::kLanes>;

/// Calls `visit(index, point, lane)` for each entry of a table. The calls for a point's lanes must be independent.
template <class Visit>
void for_each_entry(std::size_t points, const Visit& visit) {
  for (std::size_t point = 0; point < points; ++point) {
#pragma omp simd
    for (std::size_t lane = 0; lane < simd::kLanes; ++lane) visit(point * simd::kLanes + lane, point, lane);
  }
}

/// Shifts and scales each lane to have mean 0 and the standard deviation `sd`.
inline void standardise(float* table, std::size_t points, double sd = 1) {
  // This floor keeps a constant lane from being divided by 0.
  constexpr double kLeastVariance = 1e-20;
  std::array<double, simd::kLanes> sums{};
  std::array<double, simd::kLanes> squares{};
  for_each_entry(points, [&](std::size_t k, std::size_t, std::size_t lane) {
    sums[lane] += table[k];
    squares[lane] += square(table[k]);
  });
  Lanes centres{};
  Lanes factors{};
  const auto count = static_cast<double>(points);
  for (std::size_t lane = 0; lane < simd::kLanes; ++lane) {
    centres[lane] = static_cast<float>(sums[lane] / count);
    const double spread = (squares[lane] - square(sums[lane]) / count) / (count - 1);
    factors[lane] = static_cast<float>(sd / std::sqrt(std::max(spread, kLeastVariance)));
  }
  for_each_entry(points, [&](std::size_t k, std::size_t, std::size_t lane) {
    table[k] = (table[k] - centres[lane]) * factors[lane];
  });
}

}  // namespace marklab
