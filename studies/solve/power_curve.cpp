#include "studies/solve/power_curve.hpp"

#include <algorithm>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/tools/minima.hpp>
#include <numbers>

#include "core/base/moments.hpp"

namespace marklab {
namespace {

// The line is fitted to the steps within this many probits of the target. A wider reach lets the bend of the curve bias
// the line, and a narrower one leaves too few tests. While those steps do not locate the crossing, the reach grows by
// the factor, until it is at least kWidestReach.
constexpr double kFirstReach = 0.5;
constexpr double kReachGrowth = 1.5;
constexpr double kWidestReach = 4;

// A nearly flat line would put every step within reach. So the reach is also limited to a share of the tested part of
// the ladder, and covers all of that part only at this many probits.
constexpr double kReachOfWholeLadder = 1.5;

// The nearby steps depend on the line, and the line on those steps, so both are updated this many times.
constexpr int kRefits = 3;

// A step this close to the root counts as lying on neither side of it.
constexpr double kAtTheRoot = 0.1;

// Slopes, in probits per step, are searched on a log scale, which needs bounds. The steepest slope takes the power from
// almost 0 to almost 1 within one step. A line through a fixed root may be flatter than a free line, because that root
// may be very far away.
constexpr double kSteepestSlope = 12;
constexpr double kFlattestSlope = 1e-6;
constexpr double kFlattestSlopeThroughRoot = 1e-9;

// A power this many probits from the target is practically 0 or 1, so the search for a line's level ends there.
constexpr double kFarthestLevel = 8;

// A root this many steps away stands for a power that never crosses the target.
constexpr double kFarRoot = 1e3;

// The minimiser's bits give about four digits, and the bisection finds an end of the interval to 1/65536 of the ladder.
// Both errors are far below the sampling error.
constexpr int kMinimiserBits = 14;
constexpr int kBisections = 16;

// This is the 97.5% quantile of chi-squared with one degree of freedom. The data choose the steps and the curve bends,
// so with the 95% quantile about one interval in eleven misses the truth.
constexpr double kCriticalDeviance = 5.023886;

// The power counts as falling if the first step's share of rejections exceeds the last step's by kPlainFall / sqrt(n),
// where n is the fewest tests at any step. That is at least two standard errors of the difference. A fall by
// kCertainFall is always enough, so that a small n does not make the condition impossible.
constexpr double kPlainFall = 1.5;
constexpr double kCertainFall = 0.5;

/// The probit of the power less the probit of the target, as a linear function of the position. Its root is the
/// crossing.
struct ProbitLine {
  double centre;
  double level;
  double slope;

  [[nodiscard]] double at(double place) const { return level + slope * (place - centre); }
  [[nodiscard]] double root() const { return centre - level / slope; }
};

/// The binomial likelihood of a probit line, given the steps that have tests.
class Likelihood {
 public:
  Likelihood(const std::vector<Step>& steps, double target)
      : target_probit_(std::numbers::sqrt2 * boost::math::erf_inv(2 * target - 1)) {
    for (std::size_t k = 0; k < steps.size(); ++k) {
      if (steps[k].tested > 0) points_.emplace_back(static_cast<double>(k), steps[k]);
    }
  }

  /// Returns the likelihood of only the steps within `probits` of the line's root. If the root lies beyond the steps,
  /// the nearer end takes its place. The nearest step on each side is always kept.
  [[nodiscard]] Likelihood near(const ProbitLine& line, double probits) const {
    const double root = std::clamp(line.root(), points_.front().first, points_.back().first);
    double before = -kInfinity;
    double after = kInfinity;
    for (const auto& point : points_) {
      if (point.first < root - kAtTheRoot) before = point.first;
      if (point.first > root + kAtTheRoot) after = std::min(after, point.first);
    }
    const double reach =
        std::min(probits / line.slope, (points_.back().first - points_.front().first) * probits / kReachOfWholeLadder);
    Likelihood part = *this;
    std::erase_if(part.points_, [&](const auto& point) {
      return std::abs(point.first - root) > reach && point.first != before && point.first != after;
    });
    return part;
  }

  /// Returns the negative log-likelihood.
  [[nodiscard]] double loss(const ProbitLine& line) const {
    double sum = 0;
    for (const auto& [place, step] : points_) {
      sum -= step.rejected * log_normal_cdf(target_probit_ + line.at(place)) +
             (step.tested - step.rejected) * log_normal_cdf(-target_probit_ - line.at(place));
    }
    return sum;
  }

  /// Returns the rising line of maximum likelihood. Its centre is the mean position of the tests.
  [[nodiscard]] ProbitLine best() const {
    double total = 0;
    double centre = 0;
    for (const auto& [place, step] : points_) centre += step.tested / (total += step.tested) * (place - centre);
    const auto best_level = [&](double slope) {
      const double span = kFarthestLevel + slope * (points_.back().first - points_.front().first);
      return minimise([&](double level) { return loss({.centre = centre, .level = level, .slope = slope}); }, -span,
                      span);
    };
    const auto least_loss = [&](double log_slope) { return best_level(std::exp(log_slope)).second; };
    const double slope = std::exp(minimise(least_loss, std::log(kFlattestSlope), std::log(kSteepestSlope)).first);
    return {.centre = centre, .level = best_level(slope).first, .slope = slope};
  }

  /// Returns whether these steps are enough to locate the line's root. On each side they must either reach the end of
  /// `all` steps, or else reach to within one step of the root and rule out a root that is far away on that side.
  [[nodiscard]] bool locates_root(const ProbitLine& line, const Likelihood& all) const {
    const double first = points_.front().first;
    const double last = points_.back().first;
    const double limit = 2 * loss(line) + kCriticalDeviance;
    return (first == all.points_.front().first || (line.root() > first - 1 && deviance(-kFarRoot) > limit)) &&
           (last == all.points_.back().first || (line.root() < last + 1 && deviance(kFarRoot) > limit));
  }

  /// Returns the profile deviance, which is twice the least loss of any rising line with this root.
  [[nodiscard]] double deviance(double root) const {
    const auto loss_at = [&](double log_slope) {
      return loss({.centre = root, .level = 0, .slope = std::exp(log_slope)});
    };
    return 2 * minimise(loss_at, std::log(kFlattestSlopeThroughRoot), std::log(kSteepestSlope)).second;
  }

 private:
  static double log_normal_cdf(double z) {
    // erfc underflows far out in the tail, so its asymptotic form takes over well before that.
    constexpr double kTailStart = -20;
    return z > kTailStart ? std::log(std::erfc(-z / std::numbers::sqrt2) / 2)
                          : -z * z / 2 - std::log(-z * std::sqrt(2 * std::numbers::pi));
  }

  /// Returns the argument at which `function` is least, and its value there.
  template <class Function>
  static std::pair<double, double> minimise(const Function& function, double from, double to) {
    return boost::math::tools::brent_find_minima(function, from, to, kMinimiserBits);
  }

  double target_probit_;
  std::vector<std::pair<double, Step>> points_;  ///< Each step is paired with its position, in rising order.
};

/// Finds by bisection where the deviance passes `limit`, between the root `allowed`, which is within the interval, and
/// `end` of the ladder. Returns an infinity if `end` is within the interval too.
double interval_end(const Likelihood& likelihood, double limit, double allowed, double end) {
  if (likelihood.deviance(end) <= limit) return std::copysign(kInfinity, end - allowed);
  for (int halving = 0; halving < kBisections; ++halving) {
    const double middle = (allowed + end) / 2;
    (likelihood.deviance(middle) <= limit ? allowed : end) = middle;
  }
  return allowed;
}

Crossing rising_crossing(const std::vector<Step>& steps, double target, double probits = kFirstReach) {
  const Likelihood all(steps, target);
  Likelihood nearby = all;
  ProbitLine line = all.best();
  for (int round = 0; round < kRefits; ++round) {
    nearby = all.near(line, probits);
    line = nearby.best();
    // If the nearby steps differ by less than their noise, the line can point anywhere, so the fit starts again with
    // more steps.
    if (probits < kWidestReach && !nearby.locates_root(line, all))
      return rising_crossing(steps, target, kReachGrowth * probits);
  }
  const auto last = static_cast<double>(steps.size() - 1);
  const double limit = 2 * nearby.loss(line) + kCriticalDeviance;

  const double within = std::clamp(line.root(), 0.0, last);
  if (within != line.root() && nearby.deviance(within) > limit)
    return {.place = line.root(), .low = line.root(), .high = line.root(), .slope = line.slope};
  return {.place = line.root(),
          .low = line.root() <= 0 ? -kInfinity : interval_end(nearby, limit, within, 0),
          .high = line.root() >= last ? kInfinity : interval_end(nearby, limit, within, last),
          .slope = line.slope};
}

}  // namespace

Crossing find_crossing(const std::vector<Step>& steps, double target) {
  std::vector<std::pair<double, double>> shares;
  double least_tested = kInfinity;
  for (std::size_t k = 0; k < steps.size(); ++k) {
    if (steps[k].tested == 0) continue;
    shares.emplace_back(static_cast<double>(k), steps[k].rejected / steps[k].tested);
    least_tested = std::min(least_tested, steps[k].tested);
  }
  if (shares.size() < 2) return {.place = kNaN, .low = kNaN, .high = kNaN, .slope = kNaN};
  if (shares.front().second - shares.back().second < std::min(kCertainFall, kPlainFall / std::sqrt(least_tested)))
    return rising_crossing(steps, target);
  // A falling power is a rising one on the reversed ladder.
  const Crossing turned = rising_crossing({steps.rbegin(), steps.rend()}, target);
  const auto last = static_cast<double>(steps.size() - 1);
  return {.place = last - turned.place, .low = last - turned.high, .high = last - turned.low, .slope = -turned.slope};
}

}  // namespace marklab
