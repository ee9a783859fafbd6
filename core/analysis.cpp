#include "core/analysis.hpp"

#include "core/base/error.hpp"
#include "core/mark_tests.hpp"

namespace marklab {
namespace {

void require_enough(const Pattern& pattern, const Settings& settings) {
  if (pattern.points.size() < 2) {
    fail<Untestable>("there {}, and a test needs at least two",
                     pattern.points.empty() ? "are no points" : "is only one point");
  }
  if (settings.permutations > 0) require_enough_curves(settings.permutations + 1, settings.envelope.alpha);
}

Intensity needed_intensity(const SortedPattern& pattern, const Settings& settings, const RandomStream& stream) {
  if (std::count(settings.weightings.begin(), settings.weightings.end(), Weighting::kInhomogeneous) == 0) return {};
  return estimate_intensity(pattern, settings.intensity, stream.child("voronoi"));
}

Analysis describe(const SortedPattern& pattern, const Settings& settings, const Intensity& intensity,
                  const WeightedPairs& pairs) {
  const PairPlan& plan = pairs.plan;
  Analysis analysis{settings,
                    plan.r(),
                    plan.r().size() - plan.defined().size(),
                    plan.pair_count(),
                    {pattern.in_given_order(intensity.values), intensity.bandwidth},
                    plan.bandwidth(),
                    kNaN,
                    pairs.densities};
  for (std::size_t w = 0; w < plan.weightings(); ++w)
    analysis.effective_pairs = std::fmin(analysis.effective_pairs, plan.effective_pairs(w));
  return analysis;
}

}  // namespace

Analysis analyse(const Pattern& given, const Settings& choices, const RandomStream& stream,
                 const AnalysisRequest& request) {
  const Settings settings = settings_in(*given.space, choices);
  require_enough(given, settings);
  const SortedPattern pattern(given);

  const MarkTests tests(pattern, settings);
  const Intensity intensity = needed_intensity(pattern, settings, stream);
  const WeightedPairs pairs = weigh_pairs(pattern, intensity, settings);
  const Labellings labellings(pattern.size(), settings.permutations, pattern.groups(), stream.child("permutations"));

  Analysis analysis = describe(pattern, settings, intensity, pairs);
  analysis.tests = adjust_over_marks(tests.run(pairs, labellings, request));
  analysis.trends = tests.fits(pattern);
  return analysis;
}

}  // namespace marklab
