#pragma once

// Builds the matrices that take sums in bins of distance to kernel-smoothed sums at the distances r. A box,
// Epanechnikov or cumulative kernel needs one matrix, and is exact. The Gaussian needs two, with a coarse grid of nodes
// between them, and is accurate only if the bins are narrow enough.

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/engine/pairs/distance_bins.hpp"
#include "core/engine/pairs/sparse_rows.hpp"

namespace marklab {

/// Under Gaussian smoothing, a curve is defined where the kernel's unweighted sum exceeds that of a single pair this
/// many bandwidths away. Further from all pairs, a mean would rest on the kernel's far tail alone.
inline constexpr double kDefinedWithinBandwidths = 3;

/// A kernel, with the bins that it is applied to. The matrices have `bins.stride()` columns for each entry of
/// `occupied`.
struct SmoothingProblem {
  Smoothing smoothing;
  double bandwidth;
  std::span<const double> r;
  const DistanceBins& bins;
  std::span<const std::uint32_t> occupied;  ///< The bins or splines that some pair adds to, in rising order.
  double reach;  ///< How many bandwidths out the Gaussian is followed. The other kernels ignore this.
};

/// Returns the one or two matrices which, applied in turn, take the sums in the bins to the sums of K(d - r) at each r.
std::vector<SparseRows> smoothing_stages(const SmoothingProblem& problem);

/// Returns the widest bins, in bandwidths, that keep every Gaussian sum within its tolerance: first for quadratic
/// splines and then for cubic splines. `moments` holds the sums of the weights in the problem's bins, with a list for
/// each weighting and a last list without weights, which shows where the curves are defined.
std::array<double, 2> widest_bins(const SmoothingProblem& problem, const std::vector<std::vector<double>>& moments);

}  // namespace marklab
