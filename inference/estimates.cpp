#include "inference/estimates.hpp"

#include <array>
#include "core/choices.hpp"
#include "core/statistics/statistics.hpp"

namespace marklab {
namespace {

void add_curves(const Pattern& pattern, const Analysis& analysis, Weighting weighting, std::vector<Curve>& curves) {
  for (const MarkTest& test : analysis.tests) {
    if (test.weighting != weighting || !test.failure.empty()) continue;
    curves.push_back({pattern.marks[test.mark].label(), test.statistic.name, name_of(test.function), weighting,
                      test.envelope.observed});
  }
}

void add_second_order(Pattern pattern, Settings settings, Function function, const RandomStream& stream,
                      Estimates& estimates) {
  std::vector<Curve>& curves = estimates.curves;
  settings.function = function;
  if (function == Function::kPairCorrelation) {
    if (settings.pairs.smoothing == Smoothing::kCumulative) settings.pairs.smoothing = Smoothing::kGaussian;
    if (std::erase_if(settings.statistics, [](const Statistic& statistic) { return statistic.type->is_k_function; }) >
            0 &&
        settings.statistics.empty())
      pattern.marks.clear();
  }
  const Analysis analysis = analyse(pattern, settings, stream);
  estimates.functions.push_back(EstimatedFunction::of(analysis.settings, analysis.smoothing_bandwidth));
  for (std::size_t w = 0; w < settings.weightings.size(); ++w) {
    curves.push_back({"", "", name_of(function), settings.weightings[w], analysis.plain[w]});
    add_curves(pattern, analysis, settings.weightings[w], curves);
  }
}

}  // namespace

Estimates estimate_curves(const Pattern& pattern, Settings settings, const RandomStream& stream) {
  settings.permutations = 0;
  Estimates estimates{.analysis = analyse(pattern, settings, stream)};
  if (settings.function != Function::kMarkCorrelation) {
    add_second_order(pattern, settings, settings.function, stream, estimates);
    return estimates;
  }
  for (const MarkTest& test : estimates.analysis.tests) {
    if (!test.failure.empty() || test.function != Function::kMarkCorrelation) continue;
    estimates.curves.push_back({pattern.marks[test.mark].label(), test.statistic.name, name_of(test.function),
                                test.weighting, test.envelope.observed});
  }
  if (!estimates.curves.empty())
    estimates.functions.push_back(
        EstimatedFunction::of(estimates.analysis.settings, estimates.analysis.smoothing_bandwidth));
  // The others take the intensity that is now known.
  Pattern known = pattern;
  known.intensity = estimates.analysis.intensity.values;
  settings.intensity.method = IntensityMethod::kKnown;
  settings.normalisation = estimates.analysis.settings.normalisation;
  std::array order{Function::kPairCorrelation, Function::kK};
  if (settings.pairs.smoothing == Smoothing::kCumulative) std::swap(order[0], order[1]);
  for (const Function function : order) add_second_order(known, settings, function, stream, estimates);
  return estimates;
}

}  // namespace marklab
