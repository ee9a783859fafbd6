#include "core/engine/pairs/weighted_pairs.hpp"

#include "core/base/stage_timer.hpp"
#include "core/intensity/intensity_products.hpp"

namespace marklab {

namespace {

/// Divides homogeneous sums of pairs by what a Poisson process with the pattern's intensity would give them.
std::vector<double> normalised_globally(const std::vector<double>& sums, const SmoothedPairs& plan,
                                        const SortedPattern& pattern, const Settings& settings) {
  constexpr int kSteps = 48;
  const Space& space = pattern.space();
  const auto& r = plan.r();
  const Smoothing smoothing = settings.pairs.smoothing;
  const IntensityProducts products(pattern.tree(), space, settings, r.back());
  const double unit = space.size() / static_cast<double>(pattern.size()) / static_cast<double>(pattern.size() - 1);
  std::vector<double> values(r.size(), kNaN);
  if (smoothing == Smoothing::kCumulative) {
    values[0] = unit * sums[0] / products.at(0);
    for (std::size_t k = 1; k < r.size(); ++k)
      values[k] = values[k - 1] + unit * (sums[k] - sums[k - 1]) / products.at((r[k - 1] + r[k]) / 2);
    return values;
  }
  const double bandwidth = plan.bandwidth();
  const double reach = smoothing == Smoothing::kGaussian ? 5 * bandwidth : half_width(smoothing, bandwidth);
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

WeightedPairs weigh_pairs(const SortedPattern& pattern, const Intensity& intensity, const Settings& settings) {
  const StageTimer timer(Stage::kPairs);
  const Space& space = pattern.space();
  const auto count = static_cast<double>(pattern.size());
  // The factors 1 / lambda are scaled to about 1, and the units take their products back.
  PointFactors factors;
  std::vector<double> units;
  for (const Weighting weighting : settings.weightings) {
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
  PairSettings chosen = settings.pairs;
  if (!chosen.r_max) chosen.r_max = space.default_r_max(&pattern.tree());
  WeightedPairs pairs{{space.close_pairs(pattern.tree(), *chosen.r_max), chosen, std::move(factors)}};
  for (std::size_t w = 0; w < units.size(); ++w) {
    auto& values = pairs.plain.emplace_back(pairs.plan.denominator(w));
    for (std::size_t k = 0; k < values.size(); ++k) {
      const double shell = chosen.smoothing == Smoothing::kCumulative ? 1 : space.shell(pairs.plan.r()[k]);
      values[k] = shell > 0 ? values[k] * (units[w] / space.size()) / shell : kNaN;
    }
  }
  const auto& weightings = settings.weightings;
  const std::size_t place =
      std::find(weightings.begin(), weightings.end(), Weighting::kInhomogeneous) - weightings.begin();
  if (settings.function == Function::kMarkCorrelation || settings.normalisation != Normalisation::kGlobal ||
      place == weightings.size())
    return pairs;
  const auto sums = weightings.size() > 1 ? pairs.plan.denominator(1 - place)
                                          : SmoothedPairs(space.close_pairs(pattern.tree(), pairs.plan.r().back()),
                                                          chosen, {std::vector(pattern.size(), 1.0)})
                                                .denominator(0);
  pairs.plain[place] = normalised_globally(sums, pairs.plan, pattern, settings);
  return pairs;
}

}  // namespace marklab
