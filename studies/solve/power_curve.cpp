#include "studies/solve/power_curve.hpp"

#include <algorithm>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/tools/minima.hpp>
#include <numbers>

#include "core/base/moments.hpp"

namespace marklab {
namespace {

constexpr double kNear = 0.5;  // In probits.
constexpr double kSteepest = 12;
// Of chi-squared at 97.5%. The steps are chosen by the data and the curve bends, so at 95% about one in eleven misses.
constexpr double kCritical = 5.023886;

/// The probit is that of the target, plus level, plus slope times the distance from the centre.
struct Line {
  double centre;
  double level;
  double slope;

  [[nodiscard]] double at(double place) const { return level + slope * (place - centre); }
  [[nodiscard]] double root() const { return centre - level / slope; }
};

class Likelihood {
 public:
  Likelihood(const std::vector<Step>& steps, double target)
      : base_(std::numbers::sqrt2 * boost::math::erf_inv(2 * target - 1)) {
    for (std::size_t k = 0; k < steps.size(); ++k) {
      if (steps[k].tested > 0) points_.emplace_back(static_cast<double>(k), steps[k]);
    }
  }

  /// Keeps the steps near the line's root, or near the end beyond which that lies, and at least one on each side.
  [[nodiscard]] Likelihood near(const Line& line, double probits) const {
    const double root = std::clamp(line.root(), points_.front().first, points_.back().first);
    double before = -kInfinity;
    double after = kInfinity;
    for (const auto& point : points_) {
      if (point.first < root - 0.1) before = point.first;
      if (point.first > root + 0.1) after = std::min(after, point.first);
    }
    const double reach = std::min(probits / line.slope, (points_.back().first - points_.front().first) * probits / 1.5);
    Likelihood part = *this;
    std::erase_if(part.points_, [&](const auto& point) {
      return std::abs(point.first - root) > reach && point.first != before && point.first != after;
    });
    return part;
  }

  [[nodiscard]] double loss(const Line& line) const {
    double sum = 0;
    for (const auto& [place, step] : points_) {
      sum -= step.rejected * log_normal_share(base_ + line.at(place)) +
             (step.tested - step.rejected) * log_normal_share(-base_ - line.at(place));
    }
    return sum;
  }

  /// Among the lines that do not fall.
  [[nodiscard]] Line best() const {
    double total = 0;
    double centre = 0;
    for (const auto& [place, step] : points_) centre += step.tested / (total += step.tested) * (place - centre);
    const auto best_level = [&](double slope) {
      const double span = 8 + slope * (points_.back().first - points_.front().first);
      return least([&](double level) { return loss({centre, level, slope}); }, -span, span);
    };
    const double slope = std::exp(least([&](double logarithm) { return best_level(std::exp(logarithm)).second; },
                                        std::log(1e-6), std::log(kSteepest))
                                      .first);
    return {centre, best_level(slope).first, slope};
  }

  /// Whether these steps place the line's root among themselves, or beyond an end of all the steps.
  [[nodiscard]] bool pins(const Line& line, const Likelihood& all) const {
    const double first = points_.front().first;
    const double last = points_.back().first;
    const double limit = 2 * loss(line) + kCritical;
    return (first == all.points_.front().first || (line.root() > first - 1 && deviance(-1e3) > limit)) &&
           (last == all.points_.back().first || (line.root() < last + 1 && deviance(1e3) > limit));
  }

  /// Twice the least loss of a line with this root.
  [[nodiscard]] double deviance(double root) const {
    return 2 * least(
                   [&](double logarithm) {
                     return loss({root, 0, std::exp(logarithm)});
                   },
                   std::log(1e-9), std::log(kSteepest))
                   .second;
  }

 private:
  static double log_normal_share(double z) {
    return z > -20 ? std::log(std::erfc(-z / std::numbers::sqrt2) / 2)
                   : -z * z / 2 - std::log(-z * std::sqrt(2 * std::numbers::pi));
  }

  template <class Function>
  static std::pair<double, double> least(const Function& function, double from, double to) {
    return boost::math::tools::brent_find_minima(function, from, to, 14);
  }

  double base_;
  std::vector<std::pair<double, Step>> points_;
};

/// From a root that the data allow towards `end`, the last that they do; infinite if they allow that end too.
double interval_end(const Likelihood& likelihood, double limit, double allowed, double end) {
  if (likelihood.deviance(end) <= limit) return std::copysign(kInfinity, end - allowed);
  for (int halving = 0; halving < 16; ++halving) {
    const double middle = (allowed + end) / 2;
    (likelihood.deviance(middle) <= limit ? allowed : end) = middle;
  }
  return allowed;
}

Crossing rising_crossing(const std::vector<Step>& steps, double target, double probits = kNear) {
  const Likelihood all(steps, target);
  Likelihood local = all;
  Line line = all.best();
  for (int round = 0; round < 3; ++round) {
    line = (local = all.near(line, probits)).best();
    // Steps too close together for their noise send the line astray, so more of them are taken.
    if (probits < 4 && !local.pins(line, all)) return rising_crossing(steps, target, 1.5 * probits);
  }
  const auto last = static_cast<double>(steps.size() - 1);
  const double limit = 2 * local.loss(line) + kCritical;

  const double within = std::clamp(line.root(), 0.0, last);
  if (within != line.root() && local.deviance(within) > limit)
    return {line.root(), line.root(), line.root(), line.slope};
  return {line.root(), line.root() <= 0 ? -kInfinity : interval_end(local, limit, within, 0),
          line.root() >= last ? kInfinity : interval_end(local, limit, within, last), line.slope};
}

}  // namespace

Crossing find_crossing(const std::vector<Step>& steps, double target) {
  // The power falls only if its shares plainly do.
  std::vector<std::pair<double, double>> shares;
  double least_tested = kInfinity;
  for (std::size_t k = 0; k < steps.size(); ++k) {
    if (steps[k].tested == 0) continue;
    shares.emplace_back(static_cast<double>(k), steps[k].rejected / steps[k].tested);
    least_tested = std::min(least_tested, steps[k].tested);
  }
  if (shares.size() < 2) return {kNaN, kNaN, kNaN, kNaN};
  if (shares.front().second - shares.back().second < std::min(0.5, 1.5 / std::sqrt(least_tested)))
    return rising_crossing(steps, target);
  const Crossing turned = rising_crossing({steps.rbegin(), steps.rend()}, target);
  const auto last = static_cast<double>(steps.size() - 1);
  return {last - turned.place, last - turned.high, last - turned.low, -turned.slope};
}

}  // namespace marklab
