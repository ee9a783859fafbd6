#include "inference/analysis.hpp"

#include <cmath>

#include "core/intensity/surface.hpp"
#include "inference/adjustment.hpp"
#include "inference/mark_tests.hpp"
#include "inference/points/point_analysis.hpp"
#include "inference/prepared_pattern.hpp"
#include "inference/single_curves.hpp"

namespace marklab {
namespace {

FunctionEstimate estimate_of(const WeightedPairs& pairs) {
  const SmoothedPairs& smoothed = pairs.smoothed;
  FunctionEstimate estimate{.smoothing_bandwidth = smoothed.bandwidth(),
                            .undefined_distances = smoothed.r().size() - smoothed.defined().size(),
                            .plain = pairs.plain};
  for (std::size_t weighting = 0; weighting < smoothed.weightings(); ++weighting)
    estimate.effective_pairs = std::fmin(estimate.effective_pairs, smoothed.effective_pairs(weighting));
  return estimate;
}

std::vector<MarkTest*> tests_of(Function function, Result& result) {
  std::vector<MarkTest*> tests;
  for (MarkTest& test : result.tests) {
    if (test.function == function) tests.push_back(&test);
  }
  return tests;
}

}  // namespace

Result analyse(const Pattern& pattern, const Plan& plan, const Seed& seed, const AnalysisRequest& request) {
  if (plan.is_of_points()) return analyse_points(pattern, plan, seed, request);

  // Estimate the intensity, and choose the distances.
  const PreparedPattern prepared(pattern, plan, seed.stream);
  Result result = prepared.begin_result(seed);

  if (estimate_by_scan(prepared, request.progress, result)) return result;
  for (const FunctionPlan& function : plan.functions) {
    // Find the close pairs, and weigh each by the edge correction and by the intensity.
    const WeightedPairs pairs = prepared.weighted_pairs(function);
    result.pairs = pairs.smoothed.pair_count();
    result.gaps = pairs.smoothed.gaps();
    result.estimates.push_back(estimate_of(pairs));

    // Get each observed curve and its null curves from the null model, and rank them in a global envelope.
    const std::vector<MarkTest*> tests = tests_of(function.function, result);
    test_curves(prepared, function, pairs, tests, request, result);

    // Allow for the number of marks that were tried.
    adjust_over_marks(tests);
  }
  return result;
}

Result map_pattern(const Pattern& pattern, const Plan& plan, const Seed& seed, std::optional<std::size_t> cells) {
  std::optional<MapPlaces> places;
  if (plan.purpose == Purpose::kMapOnGrid) places = pattern.space->map_places(cells);
  Result result(plan, seed);
  result.maps = make_maps(pattern, *plan.intensity, *plan.map_bandwidth, std::move(places), seed.stream);
  if (std::holds_alternative<ModelIntensity>(*plan.intensity))
    result.model.coefficients = SurfaceSource(pattern, *plan.intensity).fit(pattern.points)->coefficients;
  return result;
}

}  // namespace marklab
