#include "core/engine/pairs/smoothing_kernels.hpp"

#include <numbers>
#include <numeric>

#include "core/base/moments.hpp"
#include "core/space/close_pairs.hpp"

namespace marklab {
namespace {

// The splines may change a kernel sum by this share of its value. A curve whose terms cancel errs by up to about as
// much, and curves are promised to 1e-5 (see docs/performance.md).
constexpr double kSplineTolerance = 6e-6;

// Between a pair and a distance r, the product of the two Gaussian stages is a bump with a standard deviation of 0.43
// bandwidths. Each stage reaches this many bandwidths past the bump's centre, which is nearly six standard deviations.
constexpr double kStageMargin = 2.5;

// The splines' error changes little within a bandwidth, so it is checked only at distances this many bandwidths apart.
constexpr double kErrorCheckSpacing = 0.25;

// The error is checked a little beyond kDefinedWithinBandwidths, because the check rounds each distance to a bin.
constexpr double kCheckedWithinBandwidths = 3.1;

/// Returns the range of indices into `occupied` of the splines numbered from `first` up to, but not including, `end`.
std::pair<std::size_t, std::size_t> occupied_between(std::span<const std::uint32_t> occupied, long first, long end) {
  const auto place = [&](long bin) -> std::size_t {
    return std::lower_bound(occupied.begin(), occupied.end(), std::max(bin, 0L)) - occupied.begin();
  };
  return {place(first), place(end)};
}

/// Returns the distance at which a spline peaks, measured in bins.
double spline_centre(long spline, std::size_t order) {
  return static_cast<double>(spline + 1) - static_cast<double>(order) / 2;
}

/// Returns the fourth Hermite polynomial at z, given the square of z.
double hermite_4(double squared) { return squared * (squared - 6) + 3; }

/// Splits the Gaussian into two, with 3/4 and 1/4 of its variance, which are joined at nodes half a bandwidth apart. By
/// the trapezoid rule, the result is right to 8e-7 of the kernel's own value, however far out. The wide first stage
/// then needs only a row for each node, often a few dozen, rather than a row for each distance. Lengths here are in
/// bandwidths.
class GaussianStages {
 public:
  explicit GaussianStages(const SmoothingProblem& problem)
      : problem_(problem),
        width_(problem.bins.right(0) / problem.bandwidth),
        bins_per_node_(std::lround(0.5 / width_)),
        margin_(std::lround(2 * (problem.reach / 4 + kStageMargin))),
        nodes_(static_cast<long>(problem.bins.size()) / bins_per_node_ + 2 * margin_ + 1 +
               std::lround(2 * problem.reach)) {}

  [[nodiscard]] SparseRows bins_to_nodes() const {
    const long reach = std::lround((0.75 * problem_.reach + kStageMargin) / width_);
    // A spline widens the kernel by its own second and fourth cumulants, so those are taken off first.
    const auto order = static_cast<double>(problem_.bins.order());
    const double variance = 0.75 - order * square(width_) / 12;
    const double fourth = order * square(square(width_) / variance) / 2880;
    std::vector<double> by_offset;
    for (long offset = -reach; offset < reach; ++offset) {
      const double squared = square(spline_centre(offset, problem_.bins.order()) * width_) / variance;
      by_offset.push_back(std::sqrt(0.75 / variance) * std::exp(-squared / 2) * (1 + fourth * hermite_4(squared)));
    }
    SparseRows rows;
    for (long node = 0; node < nodes_; ++node) {
      const long first_bin = (node - margin_) * bins_per_node_ - reach;
      const auto [first, end] = occupied_between(problem_.occupied, first_bin, first_bin + 2 * reach);
      double* entries = rows.add_row(first, end - first).data();
      for (std::size_t k = first; k < end; ++k) *entries++ = by_offset[problem_.occupied[k] - first_bin];
    }
    return rows;
  }

  [[nodiscard]] SparseRows nodes_to_distances() const {
    const double scale = 0.5 / (2 * std::numbers::pi * std::sqrt(3.0 / 16) * problem_.bandwidth);
    const double decay = std::exp(-1.0);
    SparseRows rows;
    for (const double r : problem_.r) {
      const double position = 2 * r / problem_.bandwidth;
      const long first = std::lround(std::min(position, static_cast<double>(nodes_)));
      const double offset = static_cast<double>(first - margin_) - position;
      // Each entry is scale * exp(-offset^2 / 2), with the offset in nodes. A recurrence saves an exp for each node.
      double value = scale * std::exp(-square(offset) / 2);
      double ratio = std::exp(-offset - 0.5);
      for (double& entry : rows.add_row(first, std::min(2 * margin_ + 1, nodes_ - first))) {
        entry = value;
        value *= ratio;
        ratio *= decay;
      }
    }
    return rows;
  }

 private:
  const SmoothingProblem& problem_;
  double width_;  ///< The width of a bin.
  long bins_per_node_;
  long margin_;  ///< How many nodes the second stage uses on each side of a distance. As many lie below distance 0.
  long nodes_;
};

/// Returns the single stage of a box, Epanechnikov or cumulative kernel. Each bin is wholly inside or outside the
/// kernel, and the entries are the kernel's coefficients in the bin's Bernstein basis.
SparseRows compact_kernel(const SmoothingProblem& problem) {
  const DistanceBins& bins = problem.bins;
  const double half = half_width(problem.smoothing, problem.bandwidth);
  const double slack = kDistanceSlack * problem.r.back();
  const auto count_before = [&](double distance) -> std::size_t {
    return std::partition_point(problem.occupied.begin(), problem.occupied.end(),
                                [&](std::uint32_t bin) { return (bins.left(bin) + bins.right(bin)) / 2 < distance; }) -
           problem.occupied.begin();
  };
  SparseRows rows;
  for (const double r : problem.r) {
    if (problem.smoothing == Smoothing::kCumulative) {
      for (double& entry : rows.add_row(0, count_before(r + slack))) entry = 1;
    } else if (problem.smoothing == Smoothing::kBox) {
      const std::size_t first = count_before(r - half - slack);
      for (double& entry : rows.add_row(first, count_before(r + half + slack) - first)) entry = 0.5 / half;
    } else {
      const std::size_t first = count_before(r - half);
      const std::size_t end = count_before(r + half);
      double* entries = rows.add_row(3 * first, 3 * (end - first)).data();
      for (std::size_t k = first; k < end; ++k) {
        const double a = (bins.left(problem.occupied[k]) - r) / half;
        const double b = (bins.right(problem.occupied[k]) - r) / half;
        for (const double product : {a * a, a * b, b * b}) *entries++ = 0.75 / half * std::max(0.0, 1 - product);
      }
    }
  }
  return rows;
}

}  // namespace

std::vector<SparseRows> smoothing_stages(const SmoothingProblem& problem) {
  std::vector<SparseRows> stages;
  if (problem.smoothing == Smoothing::kGaussian) {
    const GaussianStages gaussian(problem);
    stages.push_back(gaussian.bins_to_nodes());
    stages.push_back(gaussian.nodes_to_distances());
  } else {
    stages.push_back(compact_kernel(problem));
  }
  return stages;
}

// Splines of order m leave a ripple of width^m / m! times a Bernoulli polynomial times the kernel's m-th derivative,
// which for the Gaussian is a Hermite polynomial times the kernel.
std::array<double, 2> widest_bins(const SmoothingProblem& problem, const std::vector<std::vector<double>>& moments) {
  const double width = problem.bins.right(0) / problem.bandwidth;
  const long reach = std::lround(problem.reach / width);
  // For each offset, this holds the kernel and the absolute values of its third and fourth derivatives.
  std::vector<std::array<double, 3>> derivatives;
  for (long offset = -reach; offset < reach; ++offset) {
    const double z = spline_centre(offset, problem.bins.order()) * width;
    const double kernel = std::exp(-z * z / 2);
    derivatives.push_back({kernel, std::abs(z * (z * z - 3)) * kernel, std::abs(hermite_4(z * z)) * kernel});
  }
  // These become the largest ratios of each derivative's sum to the kernel's sum, over all distances and weightings.
  double third = 1;
  double fourth = 1;
  double last = -kInfinity;
  for (const double r : problem.r) {
    const double position = r / problem.bandwidth;
    if (position < last + kErrorCheckSpacing) continue;
    const long start = std::lround(position / width) - reach;
    const auto range = occupied_between(problem.occupied, start, start + 2 * reach);
    const auto sums_of = [&](const std::vector<double>& weights) {
      std::array<double, 3> sums{};
      for (std::size_t k = range.first; k < range.second; ++k) {
        const auto& terms = derivatives[problem.occupied[k] - start];
        sums = {sums[0] + weights[k] * terms[0], sums[1] + weights[k] * terms[1], sums[2] + weights[k] * terms[2]};
      }
      return sums;
    };
    // The error does not matter where the curves are undefined.
    if (sums_of(moments.back())[0] < std::exp(-square(kCheckedWithinBandwidths) / 2)) continue;
    last = position;
    for (std::size_t w = 0; w + 1 < moments.size(); ++w) {
      const auto sums = sums_of(moments[w]);
      third = std::max(third, sums[1] / sums[0]);
      fourth = std::max(fourth, sums[2] / sums[0]);
    }
  }
  return {std::cbrt(kSplineTolerance * 72 * std::numbers::sqrt3 / third),
          std::pow(kSplineTolerance * 720 / fourth, 0.25)};
}

}  // namespace marklab
