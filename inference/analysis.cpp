#include "inference/analysis.hpp"

#include "core/base/error.hpp"
#include "inference/mark_tests.hpp"

namespace marklab {

std::vector<Settings> settings_by_function(const Settings& settings) {
  Settings others = settings;
  Settings k_functions = settings;
  k_functions.function = Function::kK;
  std::erase_if(others.statistics, [](const Statistic& statistic) { return statistic.type->is_k_function; });
  std::erase_if(k_functions.statistics, [](const Statistic& statistic) { return !statistic.type->is_k_function; });
  if (k_functions.statistics.empty() || settings.function == Function::kK) return {settings};
  if (others.statistics.empty()) return {k_functions};
  return {others, k_functions};
}

bool weighs_by_intensity(const Settings& settings) {
  return std::count(settings.weightings.begin(), settings.weightings.end(), Weighting::kInhomogeneous) > 0;
}

bool is_normalised(const Settings& settings) {
  return weighs_by_intensity(settings) && settings_by_function(settings).back().function != Function::kMarkCorrelation;
}

void require_enough(const Pattern& pattern, const Settings& settings) {
  if (pattern.points.size() < 2) {
    fail<Untestable>("there {}, and a test needs at least two",
                     pattern.points.empty() ? "are no points" : "is only one point");
  }
  if (settings.permutations > 0) require_enough_curves(settings.permutations + 1, settings.envelope.alpha);
}

Intensity needed_intensity(const SortedPattern& pattern, const Settings& settings, const RandomStream& stream) {
  if (!weighs_by_intensity(settings)) return {};
  return estimate_intensity(pattern, settings.intensity, stream.child("voronoi"));
}

namespace {

Analysis describe(const SortedPattern& pattern, const Settings& settings, const Intensity& intensity,
                  const WeightedPairs& pairs) {
  const SmoothedPairs& plan = pairs.plan;
  Analysis analysis{settings,
                    plan.r(),
                    plan.r().size() - plan.defined().size(),
                    plan.pair_count(),
                    Intensity{pattern.in_given_order(intensity.values), intensity.bandwidth},
                    plan.bandwidth(),
                    kNaN,
                    pairs.plain};
  for (std::size_t w = 0; w < plan.weightings(); ++w)
    analysis.effective_pairs = std::fmin(analysis.effective_pairs, plan.effective_pairs(w));
  return analysis;
}

Analysis analyse_function(const Pattern& given, const Settings& choices, const RandomStream& stream,
                          const AnalysisRequest& request) {
  const Settings settings = settings_in(*given.space, choices);
  require_enough(given, settings);
  const SortedPattern pattern(given);

  require_offered(pattern.space(), null_model_of(settings));
  const Intensity intensity = needed_intensity(pattern, settings, stream);
  const WeightedPairs pairs = weigh_pairs(pattern, intensity, settings);
  Analysis analysis = describe(pattern, settings, intensity, pairs);
  test_marks(pattern, pairs, request.permutation_stream.value_or(stream.child("permutations")), request, analysis);
  return analysis;
}

Analysis joined(Analysis analysis, Analysis k_functions, const std::vector<Statistic>& statistics) {
  std::move(k_functions.tests.begin(), k_functions.tests.end(), std::back_inserter(analysis.tests));
  k_functions.tests.clear();
  const auto place = [&](const MarkTest& test) {
    return std::pair(test.mark, std::find_if(statistics.begin(), statistics.end(),
                                             [&](const Statistic& each) { return each.name == test.statistic.name; }));
  };
  std::stable_sort(analysis.tests.begin(), analysis.tests.end(),
                   [&](const MarkTest& a, const MarkTest& b) { return place(a) < place(b); });
  analysis.settings.statistics = statistics;
  analysis.of_k_functions = std::make_shared<const Analysis>(std::move(k_functions));
  return analysis;
}

}  // namespace

Analysis analyse(const Pattern& pattern, const Settings& settings, const RandomStream& stream,
                 const AnalysisRequest& request) {
  const auto parts = settings_by_function(settings);
  Analysis first = analyse_function(pattern, parts[0], stream, request);
  if (parts.size() == 1) return first;
  return joined(std::move(first), analyse_function(pattern, parts[1], stream, request), settings.statistics);
}

}  // namespace marklab
