#include "core/estimates.hpp"

#include <numbers>

namespace marklab {
namespace {

/// A mark-weighted function is the plain one times the mark's curve under the same smoothing.
void add_second_order(const Pattern& pattern, const Settings& settings, const Analysis& analysis,
                      std::vector<Curve>& curves) {
  const bool cumulative = settings.pairs.smoothing == Smoothing::kCumulative;
  const std::string function = cumulative ? "k-function" : "pair-correlation";
  for (std::size_t w = 0; w < settings.weightings.size(); ++w) {
    std::vector<double> plain = analysis.pair_density[w];
    for (std::size_t k = 0; !cumulative && k < plain.size(); ++k) {
      plain[k] = k == 0 ? kNaN : plain[k] / (2 * std::numbers::pi * analysis.r[k]);
    }
    curves.push_back({"", "", function, settings.weightings[w], plain});
    for (const MarkTest& test : analysis.tests) {
      if (test.weighting != settings.weightings[w] || !test.failure.empty()) continue;
      curves.push_back({pattern.marks[test.mark].name, test.statistic, function, test.weighting, plain});
      for (std::size_t k = 0; k < plain.size(); ++k) {
        if (plain[k] != 0) curves.back().values[k] *= test.envelope.observed[k];
      }
    }
  }
}

}  // namespace

Estimates estimate_curves(const Pattern& pattern, Settings settings, const RandomStream& stream) {
  settings.permutations = 0;
  Estimates estimates{.analysis = analyse(pattern, settings, stream)};
  for (const MarkTest& test : estimates.analysis.tests) {
    if (!test.failure.empty()) continue;
    estimates.curves.push_back(
        {pattern.marks[test.mark].name, test.statistic, "mark-correlation", test.weighting, test.envelope.observed});
  }
  add_second_order(pattern, settings, estimates.analysis, estimates.curves);

  // The other function needs the other kind of smoothing, with the intensity that is now known.
  Pattern known = pattern;
  known.intensity = estimates.analysis.intensity.values;
  settings.intensity.method = IntensityMethod::kKnown;
  Smoothing& smoothing = settings.pairs.smoothing;
  smoothing = smoothing == Smoothing::kCumulative ? Smoothing::kGaussian : Smoothing::kCumulative;
  add_second_order(pattern, settings, analyse(known, settings, stream), estimates.curves);
  return estimates;
}

}  // namespace marklab
