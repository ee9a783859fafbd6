#include "simulate/fitted/minimum_contrast.hpp"

#include <boost/math/tools/minima.hpp>
#include <numeric>

#include "core/engine/pairs/smoothed_pairs.hpp"
#include "core/intensity/intensity.hpp"
#include "core/points/k_function.hpp"

namespace marklab {
namespace {

constexpr std::size_t kContrastDistances = 513;

/// The contrast can have several minima over the scale, so this many scales are tried before the best is refined.
constexpr int kScalesTried = 10;

// Brent's method finds the logarithm of a parameter to about this many bits. The first number only has to rank the
// scales that are tried, and the second gives the parameters about four digits.
constexpr int kRoughBits = 8;
constexpr int kFineBits = 16;

/// Returns the value between two limits at which the cost is least, and that cost. The search is on a logarithmic scale
/// about the middle, so that its tolerance does not depend on the unit.
template <class Cost>
std::pair<double, double> least_between(Interval limits, int bits, const Cost& cost) {
  const double half = std::log(limits.high / limits.low) / 2;
  const double middle = limits.low * std::exp(half);
  const auto [step, least] = boost::math::tools::brent_find_minima(
      [&](double each) { return cost(middle * std::exp(each)); }, -half, half, bits);
  return {middle * std::exp(step), least};
}

bool is_near_end(double value, Interval limits) {
  constexpr double kNearRatio = 1.01;
  return value < kNearRatio * limits.low || kNearRatio * value > limits.high;
}

}  // namespace

ContrastTarget::ContrastTarget(const Space& space, std::span<const Point> points, const Surface* surface) {
  const PointTree tree(points);
  r = distance_grid(space.default_r_max(&tree), kContrastDistances);
  const auto& offered = space.kind().corrections;
  const bool has_ripley = std::count(offered.begin(), offered.end(), Correction::kRipley) > 0;
  std::vector<double> intensity;
  if (surface != nullptr) {
    for (const Point point : points) intensity.push_back(surface->at(point));
    require_usable_intensity(intensity);
  }
  k = k_function(space, points, intensity, DistanceSteps(r), has_ripley ? Correction::kRipley : offered[0]);
  if (surface == nullptr) return;
  // The inverse intensities should sum to the size of the space, and correcting for their error steadies the estimate.
  double inverses = 0;
  for (const double value : intensity) inverses += 1 / value;
  for (double& value : k) value *= space.size() / inverses;
}

ClusterParameters minimise_contrast(const ContrastTarget& target, const ClusterFamily& family) {
  std::vector<double> roots = target.k;
  for (double& value : roots) value = std::sqrt(std::sqrt(value));
  std::vector<double> values(roots.size());
  const auto best_strength = [&](double scale, int bits) {
    const ClusterFamily::KForStrength k_for = family.for_scale(scale);
    return least_between(family.strengths, bits, [&](double strength) {
      k_for(strength, values);
      for (std::size_t k = 0; k < values.size(); ++k) values[k] = square(std::sqrt(std::sqrt(values[k])) - roots[k]);
      return std::accumulate(values.begin(), values.end(), 0.0);
    });
  };

  const double step = std::pow(family.scales.high / family.scales.low, 1.0 / (kScalesTried - 1));
  std::pair best{kInfinity, family.scales.low};
  for (int k = 0; k < kScalesTried; ++k) {
    const double scale = family.scales.low * std::pow(step, k);
    best = std::min(best, {best_strength(scale, kRoughBits).second, scale});
  }
  const Interval around{std::max(best.second / step, family.scales.low),
                        std::min(best.second * step, family.scales.high)};
  const double scale =
      least_between(around, kFineBits, [&](double each) { return best_strength(each, kFineBits).second; }).first;
  const double strength = best_strength(scale, kFineBits).first;
  const bool is_at_limit = is_near_end(strength, family.strengths) || is_near_end(scale, family.scales);
  return {.strength = strength, .scale = scale, .end = is_at_limit ? FitEnd::kAtLimit : FitEnd::kWithinLimits};
}

}  // namespace marklab
