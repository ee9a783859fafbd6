#include "core/weighted_pairs.hpp"

#include "core/base/stage_timer.hpp"

namespace marklab {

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
  return pairs;
}

}  // namespace marklab
