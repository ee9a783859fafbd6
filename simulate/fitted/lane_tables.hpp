#pragma once

#include <array>

#include "core/base/moments.hpp"
#include "core/engine/simd/kernels.hpp"

namespace marklab {

using Lanes = std::array<float, simd::kLanes>;

/// Visits each entry of a table, with its point and its lane.
template <class Visit>
void for_each_entry(std::size_t points, const Visit& visit) {
  for (std::size_t point = 0; point < points; ++point) {
#pragma omp simd
    for (std::size_t lane = 0; lane < simd::kLanes; ++lane) visit(point * simd::kLanes + lane, point, lane);
  }
}

/// Gives each lane mean 0 and this standard deviation.
inline void standardise(float* table, std::size_t points, double sd = 1) {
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
    factors[lane] = static_cast<float>(sd / std::sqrt(std::max(spread, 1e-20)));
  }
  for_each_entry(points, [&](std::size_t k, std::size_t, std::size_t lane) {
    table[k] = (table[k] - centres[lane]) * factors[lane];
  });
}

}  // namespace marklab
