#include "core/engine/pairs/weighted_pairs.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/stage_timer.hpp"
#include "core/intensity/intensity_products.hpp"

namespace marklab {

std::vector<double> normalised_globally(const std::vector<double>& sums, std::span<const double> r, double bandwidth,
                                        const SortedPoints& pattern, const FunctionPlan& plan) {
  // The smoothing kernel is integrated by the midpoint rule in this many steps, out to where a Gaussian is negligible.
  constexpr int kSteps = 48;
  constexpr double kGaussianReach = 5;
  const Space& space = pattern.space();
  const Smoothing smoothing = plan.smoothing;
  const IntensityProducts products(pattern, plan.normalisation->bandwidth, plan.correction, r.back());
  const double unit = space.size() / static_cast<double>(pattern.size()) / static_cast<double>(pattern.size() - 1);
  std::vector<double> values(r.size(), kNaN);
  if (smoothing == Smoothing::kCumulative) {
    values[0] = unit * sums[0] / products.at(0);
    for (std::size_t k = 1; k < r.size(); ++k)
      values[k] = values[k - 1] + unit * (sums[k] - sums[k - 1]) / products.at((r[k - 1] + r[k]) / 2);
    return values;
  }
  const double reach =
      smoothing == Smoothing::kGaussian ? kGaussianReach * bandwidth : half_width(smoothing, bandwidth);
  for (std::size_t k = space.shell(0) > 0 ? 0 : 1; k < r.size(); ++k) {
    const double from = std::max(0.0, r[k] - reach);
    const double step = (std::min(r.back(), r[k] + reach) - from) / kSteps;
    double expected = 0;
    for (int j = 0; j < kSteps; ++j) {
      const double distance = from + (j + 0.5) * step;
      expected += smoothing_density(smoothing, (distance - r[k]) / bandwidth) * space.shell(distance);
    }
    values[k] = unit * sums[k] / (expected * step / bandwidth * products.at(r[k]));
  }
  return values;
}

std::vector<double> normalised_locally(std::vector<double> sums, std::span<const double> r, double unit,
                                       const Space& space, const FunctionPlan& plan) {
  for (std::size_t k = 0; k < sums.size(); ++k) {
    const double shell = plan.smoothing == Smoothing::kCumulative ? 1 : space.shell(r[k]);
    sums[k] = shell > 0 ? sums[k] * (unit / space.size()) / shell : kNaN;
  }
  return sums;
}

PairWeights weights_for(const SortedPoints& pattern, const Intensity& intensity,
                        std::span<const Weighting> weightings) {
  const auto count = static_cast<double>(pattern.size());
  PairWeights weights;
  for (const Weighting weighting : weightings) {
    auto& values = weights.factors.emplace_back(pattern.size(), 1.0);
    if (weighting == Weighting::kHomogeneous) {
      weights.units.push_back(square(pattern.space().size()) / (count * (count - 1)));
      continue;
    }
    const auto [least, most] = std::minmax_element(intensity.values.begin(), intensity.values.end());
    const double middle = *least * std::sqrt(*most / *least);
    std::transform(intensity.values.begin(), intensity.values.end(), values.begin(),
                   [&](double value) { return middle / value; });
    weights.units.push_back(1 / square(middle));
  }
  return weights;
}

WeightedPairs weigh_pairs(const SortedPoints& pattern, const Intensity& intensity,
                          std::span<const Weighting> weightings, const std::vector<double>& r,
                          const FunctionPlan& plan) {
  const StageTimer timer(Stage::kPairs);
  PairWeights weights = weights_for(pattern, intensity, weightings);
  WeightedPairs pairs{SmoothedPairs(pattern.close_pairs(r.back()), r, plan, std::move(weights.factors))};
  for (std::size_t w = 0; w < weightings.size(); ++w)
    pairs.plain.push_back(
        normalised_locally(pairs.smoothed.denominator(w), r, weights.units[w], pattern.space(), plan));
  if (!needs_homogeneous_sums(plan)) return pairs;

  // The homogeneous sums may have to be made for the normalisation alone.
  const std::size_t inhomogeneous = weightings[0] == Weighting::kInhomogeneous ? 0 : 1;
  const auto sums =
      weightings.size() > 1
          ? pairs.smoothed.denominator(1 - inhomogeneous)
          : SmoothedPairs(pattern.close_pairs(r.back()), r, plan, {std::vector(pattern.size(), 1.0)}).denominator(0);
  pairs.plain[inhomogeneous] = normalised_globally(sums, r, pairs.smoothed.bandwidth(), pattern, plan);
  return pairs;
}

}  // namespace marklab
