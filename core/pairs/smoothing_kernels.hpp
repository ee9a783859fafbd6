#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/pairs/distance_bins.hpp"
#include "core/pairs/sparse_rows.hpp"

namespace marklab {

/// What a smoothing kernel is applied to. Its input has `bins.order()` moments for each occupied bin.
struct SmoothingProblem {
  Smoothing smoothing;
  double bandwidth;
  std::span<const double> r;
  const DistanceBins& bins;
  std::span<const std::uint32_t> occupied;
  double reach;  ///< How many bandwidths out the Gaussian can still matter, given the spread of the weights.
};

/// The matrices which, applied in turn, take the moments to the sums of K(d - r) at each r.
std::vector<SparseRows> smoothing_stages(const SmoothingProblem& problem);

/// The largest relative error that the cubics make in a Gaussian sum with these moments, near the given distances.
double cubic_error(const SmoothingProblem& problem, std::span<const double> moments,
                   std::span<const std::size_t> defined);

}  // namespace marklab
