#include "core/engine/pairs/weighted_pairs.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/stage_timer.hpp"
#include "core/intensity/intensity_products.hpp"

namespace marklab {

namespace {

/// Divides homogeneous sums of pairs by what a Poisson process with the pattern's intensity would give them.
std::vector<double> normalised_globally(const std::vector<double>& sums, const SmoothedPairs& pairs,
                                        const SortedPoints& pattern, const FunctionPlan& plan) {
  // The smoothing kernel is integrated by the midpoint rule in this many steps, out to where a Gaussian is negligible.
  constexpr int kSteps = 48;
  constexpr double kGaussianReach = 5;
  const Space& space = pattern.space();
  const auto& r = pairs.r();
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
  const double bandwidth = pairs.bandwidth();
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

}  // namespace

WeightedPairs weigh_pairs(const SortedPoints& pattern, const Intensity& intensity,
                          std::span<const Weighting> weightings, const std::vector<double>& r,
                          const FunctionPlan& plan) {
  const StageTimer timer(Stage::kPairs);
  const Space& space = pattern.space();
  const auto count = static_cast<double>(pattern.size());
  // The factors 1 / intensity are scaled to about 1, so that their products fit single precision. Each weighting's
  // unit undoes that scaling in the sums.
  PointFactors factors;
  std::vector<double> units;
  for (const Weighting weighting : weightings) {
    auto& values = factors.emplace_back(pattern.size(), 1.0);
    if (weighting == Weighting::kHomogeneous) {
      units.push_back(square(space.size()) / (count * (count - 1)));
      continue;
    }
    const auto [least, most] = std::minmax_element(intensity.values.begin(), intensity.values.end());
    const double middle = *least * std::sqrt(*most / *least);
    std::transform(intensity.values.begin(), intensity.values.end(), values.begin(),
                   [&](double value) { return middle / value; });
    units.push_back(1 / square(middle));
  }
  WeightedPairs pairs{SmoothedPairs(pattern.close_pairs(r.back()), r, plan, std::move(factors))};
  for (std::size_t w = 0; w < units.size(); ++w) {
    auto& values = pairs.plain.emplace_back(pairs.smoothed.denominator(w));
    for (std::size_t k = 0; k < values.size(); ++k) {
      const double shell = plan.smoothing == Smoothing::kCumulative ? 1 : space.shell(r[k]);
      values[k] = shell > 0 ? values[k] * (units[w] / space.size()) / shell : kNaN;
    }
  }
  if (!plan.normalisation || plan.normalisation->kind == Normalisation::kLocal) return pairs;

  // The global normalisation starts from the homogeneous sums, which may have to be made for it.
  const std::size_t inhomogeneous = weightings[0] == Weighting::kInhomogeneous ? 0 : 1;
  const auto sums =
      weightings.size() > 1
          ? pairs.smoothed.denominator(1 - inhomogeneous)
          : SmoothedPairs(pattern.close_pairs(r.back()), r, plan, {std::vector(pattern.size(), 1.0)}).denominator(0);
  pairs.plain[inhomogeneous] = normalised_globally(sums, pairs.smoothed, pattern, plan);
  return pairs;
}

}  // namespace marklab
