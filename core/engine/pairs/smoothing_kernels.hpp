#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/engine/pairs/distance_bins.hpp"
#include "core/engine/pairs/sparse_rows.hpp"

namespace marklab {

/// What a smoothing kernel is applied to. Its input has `bins.stride()` moments for each of the `occupied`, which are
/// bins, or else splines.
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

/// The widest bins, in bandwidths, with which splines of order 3 and of order 4 keep every Gaussian sum of these
/// moments within its tolerance. The last moments are without weights, and show where the sums are defined.
std::array<double, 2> widest_bins(const SmoothingProblem& problem, const std::vector<std::vector<double>>& moments);

}  // namespace marklab
