#include "core/estimates.hpp"

namespace marklab {
namespace {

/// A mark-weighted function is the plain one times the mark's curve under the same smoothing.
void add_second_order(const Pattern& pattern, const Analysis& analysis, std::vector<Curve>& curves) {
  const Settings& settings = analysis.settings;
  const bool cumulative = settings.pairs.smoothing == Smoothing::kCumulative;
  const std::string function = cumulative ? "k-function" : "pair-correlation";
  for (std::size_t w = 0; w < settings.weightings.size(); ++w) {
    std::vector<double> plain = analysis.pair_density[w];
    for (std::size_t k = 0; !cumulative && k < plain.size(); ++k) {
      const double shell = pattern.space->shell(analysis.r[k]);
      plain[k] = shell > 0 ? plain[k] / shell : kNaN;
    }
    curves.push_back({"", "", function, settings.weightings[w], plain});
    for (const MarkTest& test : analysis.tests) {
      if (test.weighting != settings.weightings[w] || !test.failure.empty()) continue;
      curves.push_back({pattern.marks[test.mark].name, test.statistic.name, function, test.weighting, plain});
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
    estimates.curves.push_back({pattern.marks[test.mark].name, test.statistic.name, "mark-correlation", test.weighting,
                                test.envelope.observed});
  }

  // The others may need another correction or smoothing, with the intensity that is now known.
  Pattern known = pattern;
  known.intensity = estimates.analysis.intensity.values;
  settings = settings_in(*pattern.space, settings, true);
  settings.intensity.method = IntensityMethod::kKnown;
  const bool alike = settings.pairs.correction == estimates.analysis.settings.pairs.correction;
  add_second_order(pattern, alike ? estimates.analysis : analyse(known, settings, stream), estimates.curves);
  Smoothing& smoothing = settings.pairs.smoothing;
  smoothing = smoothing == Smoothing::kCumulative ? Smoothing::kGaussian : Smoothing::kCumulative;
  add_second_order(pattern, analyse(known, settings, stream), estimates.curves);
  return estimates;
}

}  // namespace marklab
