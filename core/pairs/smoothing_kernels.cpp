#include "core/pairs/smoothing_kernels.hpp"

#include <numbers>
#include <numeric>

#include "core/base/moments.hpp"
#include "core/space/close_pairs.hpp"

namespace marklab {
namespace {

using Cubic = std::array<double, 4>;

/// The occupied bins numbered from `first` up to, but not including, `end`, as a range of their places in the list.
std::pair<std::size_t, std::size_t> occupied_between(std::span<const std::uint32_t> occupied, long first, long end) {
  const auto place = [&](long bin) -> std::size_t {
    return std::lower_bound(occupied.begin(), occupied.end(), std::max(bin, 0L)) - occupied.begin();
  };
  return {place(first), place(end)};
}

/// The Bernstein coefficients of the cubic that meets `f` at the Chebyshev nodes of [0, 1].
template <class Function>
Cubic interpolate(const Function& f) {
  constexpr double kOuter = 0.9238795325112867;
  constexpr double kInner = 0.3826834323650898;
  Cubic chebyshev{};
  for (const double x : {-kOuter, -kInner, kInner, kOuter}) {
    const double value = f((x + 1) / 2) / 2;
    const Cubic terms{0.5, x, 2 * x * x - 1, 4 * x * x * x - 3 * x};
    for (std::size_t k = 0; k < 4; ++k) chebyshev[k] += value * terms[k];
  }
  const auto [a, b, c, d] = chebyshev;
  return {a - b + c - d, a - b / 3 - 5 * c / 3 + 5 * d, a + b / 3 - 5 * c / 3 - 5 * d, a + b + c + d};
}

/// The Gaussian is split into two, with 3/4 and 1/4 of its variance, joined at nodes half a bandwidth apart.
/// The trapezoid rule makes that exact to 8e-7 of the kernel's own value, however far out, and the wide first
/// stage then needs a few dozen rows rather than one for each distance. Lengths here are in bandwidths.
class GaussianStages {
 public:
  explicit GaussianStages(const SmoothingProblem& problem)
      : problem_(problem),
        width_(problem.bins.right(0) / problem.bandwidth),
        bins_per_node_(std::lround(0.5 / width_)),
        margin_(std::lround(2 * (problem.reach / 4 + 2.5))),
        nodes_(static_cast<long>(problem.bins.size()) / bins_per_node_ + 2 * margin_ + 1 +
               std::lround(2 * problem.reach)) {}

  [[nodiscard]] SparseRows bins_to_nodes() const {
    const long reach = std::lround((0.75 * problem_.reach + 2.5) / width_);
    std::vector<Cubic> by_offset;
    for (long offset = -reach; offset < reach; ++offset) {
      by_offset.push_back(interpolate([&](double u) { return std::exp(-square((offset + u) * width_) / 1.5); }));
    }
    SparseRows rows;
    for (long node = 0; node < nodes_; ++node) {
      const long first_bin = (node - margin_) * bins_per_node_ - reach;
      const auto [first, end] = occupied_between(problem_.occupied, first_bin, first_bin + 2 * reach);
      double* entries = rows.add_row(4 * first, 4 * (end - first)).data();
      for (std::size_t k = first; k < end; ++k) {
        entries = std::copy_n(by_offset[problem_.occupied[k] - first_bin].data(), 4, entries);
      }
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
      // exp(-offset^2 / 2) from node to node, by recurrence.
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
  double width_;
  long bins_per_node_;
  long margin_;
  long nodes_;
};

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

// Interpolation at Chebyshev nodes errs by at most 2 (width / 4)^4 / 4! times the fourth derivative, which for the
// Gaussian is the Hermite polynomial z^4 - 6 z^2 + 3 times the kernel.
double cubic_error(const SmoothingProblem& problem, std::span<const double> moments,
                   std::span<const std::size_t> defined) {
  const double width = problem.bins.right(0) / problem.bandwidth;
  const long reach = std::lround(problem.reach / width);
  std::vector<double> kernel;
  std::vector<double> fourth;
  for (long offset = -reach; offset < reach; ++offset) {
    const double squared = square((static_cast<double>(offset) + 0.5) * width);
    kernel.push_back(std::exp(-squared / 2));
    fourth.push_back(std::abs(squared * (squared - 6) + 3) * kernel.back());
  }
  double worst = 0;
  double last = -kInfinity;
  for (const std::size_t index : defined) {
    const double position = problem.r[index] / problem.bandwidth;
    if (position < last + 0.25) continue;
    last = position;
    const long first_bin = std::lround(position / width) - reach;
    const auto [first, end] = occupied_between(problem.occupied, first_bin, first_bin + 2 * reach);
    double error = 0;
    double sum = 0;
    for (std::size_t k = first; k < end; ++k) {
      const double weight = moments[4 * k] + moments[4 * k + 1] + moments[4 * k + 2] + moments[4 * k + 3];
      error += weight * fourth[problem.occupied[k] - first_bin];
      sum += weight * kernel[problem.occupied[k] - first_bin];
    }
    worst = std::max(worst, error / sum);
  }
  return worst * std::pow(width / 4, 4) / 12;
}

}  // namespace marklab
