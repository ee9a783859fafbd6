#include "core/intensity/bandwidth.hpp"

#include <algorithm>
#include <array>
#include <boost/math/tools/toms748_solve.hpp>

#include "core/base/error.hpp"
#include "core/intensity/kernel_sum.hpp"

namespace marklab {
namespace {

/// The rule cvl chooses among this many bandwidths in geometric steps. The number is part of the rule's definition in
/// docs/method.md, so another number would change the results.
constexpr int kSteps = 16;

// A given bandwidth beyond these multiples of the space's diameter can only be a mistake, such as a wrong unit.
constexpr double kLeastRelativeBandwidth = 1e-9;
constexpr double kMostRelativeBandwidth = 1e6;

double least_positive(const std::vector<double>& distances) {
  double least = kInfinity;
  for (const double distance : distances) least = distance > 0 ? std::min(least, distance) : least;
  return least;
}

double least_neighbour_distance(const PointTree& tree) {
  const double least = least_positive(tree.neighbour_distances());
  if (least < kInfinity) return least;
  // Every point coincides with another, so the distances are taken between the different places.
  std::vector<Point> places = tree.points();
  std::sort(places.begin(), places.end());
  places.erase(std::unique(places.begin(), places.end()), places.end());
  return least_positive(PointTree(places).neighbour_distances());
}

/// Cronie and van Lieshout's criterion: the sum of 1 / intensity should be the space's size.
class CvlCriterion {
 public:
  CvlCriterion(const PointTree& tree, const Space& space) : tree_(tree), size_(space.size()), axes_(space.kind().axes) {
    const double from = least_neighbour_distance(tree);
    const double to = space.diameter() / 2;
    for (int k = 0; k < kSteps; ++k) {
      steps_[k] = std::min(from, to) * std::pow(std::max(from, to) / std::min(from, to), k / (kSteps - 1.0));
    }
  }

  /// Returns the step that comes closest to the criterion. The sum of 1 / intensity is the kernel's volume times a
  /// factor, which falls from at most n to at least 1 as the bandwidth grows. Each step that is tried therefore bounds
  /// the others, and most need never be tried.
  [[nodiscard]] int best_step() const {
    // The kernel sums are not exact, so a step is ruled out only if its bound is worse than the best by this margin.
    constexpr double kBoundMargin = 1e-6;
    std::array<double, kSteps> least{};
    std::array<double, kSteps> most{};
    std::array<bool, kSteps> tried{};
    least.fill(1);
    most.fill(static_cast<double>(tree_.size()));
    std::pair best{kInfinity, 0};
    for (;;) {
      std::vector<int> open;
      for (int k = 0; k < kSteps; ++k) {
        const double closest = std::max(excess(steps_[k], least[k]), -excess(steps_[k], most[k]));
        if (!tried[k] && closest <= best.first + kBoundMargin) open.push_back(k);
      }
      if (open.empty()) return best.second;
      const int step = open[open.size() / 2];
      const double found = factor(steps_[step]);
      tried[step] = true;
      best = std::min(best, {std::abs(excess(steps_[step], found)), step});
      for (int k = 0; k < step; ++k) least[k] = std::max(least[k], found);
      for (int k = step + 1; k < kSteps; ++k) most[k] = std::min(most[k], found);
    }
  }

  [[nodiscard]] Bandwidth at_step(int step) const { return {steps_[step], step == 0 || step == kSteps - 1}; }

  /// Returns the bandwidth that meets the criterion exactly, searching outwards from a step. If there is no such
  /// bandwidth, it returns the end of the range.
  [[nodiscard]] Bandwidth root_near(int step) const {
    // The root is found to about ten digits. The limit on iterations only ends a search that does not converge.
    constexpr unsigned kRootBits = 34;
    constexpr std::uintmax_t kMostIterations = 60;
    const auto equation = [&](double bandwidth) { return excess(bandwidth, factor(bandwidth)); };
    double here = equation(steps_[step]);
    const int direction = here < 0 ? 1 : -1;
    for (; step + direction >= 0 && step + direction < kSteps; step += direction) {
      const double there = equation(steps_[step + direction]);
      if ((here < 0) != (there < 0)) {
        std::uintmax_t iterations = kMostIterations;
        const auto [low, high] = boost::math::tools::toms748_solve(
            equation, steps_[std::min(step, step + direction)], steps_[std::max(step, step + direction)],
            std::min(here, there), std::max(here, there), boost::math::tools::eps_tolerance<double>(kRootBits),
            iterations);
        return {(low + high) / 2, false};
      }
      here = there;
    }
    return at_step(step);
  }

 private:
  /// Returns the sum of 1 / intensity over the points, divided by the kernel's volume.
  [[nodiscard]] double factor(double bandwidth) const {
    double sum = 0;
    for (const double near : kernel_sum(tree_, tree_, std::vector(tree_.size(), 1.0), bandwidth)) sum += 1 / near;
    return sum;
  }

  /// Returns the share by which the sum of 1 / intensity exceeds the space's size.
  [[nodiscard]] double excess(double bandwidth, double factor) const {
    return kernel_volume(bandwidth, axes_) * factor / size_ - 1;
  }

  const PointTree& tree_;
  double size_;
  std::size_t axes_;
  std::array<double, kSteps> steps_{};
};

}  // namespace

Bandwidth select_bandwidth(const PointTree& tree, const Space& space, const BandwidthPlan& plan) {
  if (plan.rule == BandwidthRule::kGiven) {
    const double relative = plan.given / space.diameter();
    if (relative < kLeastRelativeBandwidth || relative > kMostRelativeBandwidth) {
      fail("intensity_bandwidth {} is out of all proportion to the {}. Give it in the units of x and y", plan.given,
           space.kind().name);
    }
    return {plan.given};
  }
  if (Box::of(tree.points()).longer_side() == 0) {
    fail<Untestable>("all points lie at one place, so no intensity bandwidth can be chosen");
  }
  if (plan.rule == BandwidthRule::kScott) {
    const double bandwidth = space.scott_bandwidth(tree.points());
    if (bandwidth == 0) fail<Untestable>("the points lie on one line, so Scott's rule gives 0. Use another bandwidth");
    return {bandwidth};
  }
  const CvlCriterion criterion(tree, space);
  const int step = criterion.best_step();
  return plan.rule == BandwidthRule::kCvl ? criterion.at_step(step) : criterion.root_near(step);
}

}  // namespace marklab
