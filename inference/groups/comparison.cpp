#include "inference/groups/comparison.hpp"

#include <algorithm>
#include <atomic>

#include "core/base/error.hpp"
#include "inference/adjustment.hpp"
#include "inference/analysis.hpp"
#include "inference/prepared_pattern.hpp"

namespace marklab {
namespace {

/// Returns the median of a number over the patterns that have it. The median does not depend on their groups.
double typical(const std::vector<Pattern>& patterns, const std::function<double(const SortedPoints&)>& number) {
  std::vector<double> values(patterns.size(), kNaN);
  parallel_for(patterns.size(), [&](std::size_t k) {
    if (patterns[k].points.size() >= 2) values[k] = number(SortedPoints(*patterns[k].space, patterns[k].points));
  });
  std::erase_if(values, [](double value) { return !(value > 0); });
  if (values.empty()) fail<Untestable>("no pattern has a pair of points within r_max");
  return quantile(values, 0.5);
}

/// Returns the plan by which each pattern is analysed. Curves can be compared only at the same distances and with the
/// same smoothing, so a rule for either is applied to every pattern, and all of them then get the median.
Plan plan_for_each_pattern(Plan plan, const std::vector<Pattern>& patterns) {
  if (!plan.r_max) plan.r_max = typical(patterns, std::mem_fn(&SortedPoints::default_r_max));
  std::optional<double> bandwidth = plan.functions[0].smoothing_bandwidth;
  if (!bandwidth) {
    bandwidth = typical(patterns, [r_max = *plan.r_max](const SortedPoints& points) {
      const DistanceSummary distances = summarise_distances(distances_in(*points.close_pairs(r_max)), r_max);
      return distances.pairs > 0 ? distances.nrd0 : kNaN;
    });
  }
  for (FunctionPlan& function : plan.functions) function.smoothing_bandwidth = bandwidth;

  // A few shuffles of a pattern's marks measure its sampling noise, which only random signs need.
  const std::size_t shuffles = plan.comparison.null == GroupNull::kSigns && plan.has_marks() ? kNoisePermutations : 0;
  plan.test = TestPlan();
  plan.test.permutations = plan.test.stages[0].permutations = shuffles;
  return plan;
}

/// A mark that is text in any pattern counts as categories.
std::vector<MarkKind> shared_kinds(const std::vector<Pattern>& patterns) {
  std::vector<MarkKind> kinds = kinds_of(patterns[0].marks);
  for (const Pattern& pattern : patterns) {
    for (std::size_t mark = 0; mark < kinds.size(); ++mark) {
      if (pattern.marks[mark].is_categorical()) kinds[mark] = MarkKind::kCategories;
    }
  }
  return kinds;
}

/// Returns one pattern's curve for each test, or the reason why it has none.
std::vector<PatternCurve> curves_of(const Pattern& pattern, const Plan& plan, const std::vector<MarkTest>& tests,
                                    const Seed& seed, const AnalysisRequest& request) {
  std::vector<PatternCurve> curves(tests.size());
  for (PatternCurve& curve : curves) curve.test.failure = "the mark holds numbers here, and text elsewhere";
  try {
    const Result own = analyse(pattern, plan, seed, request);
    for (std::size_t k = 0; k < tests.size(); ++k) {
      for (const MarkTest& test : own.tests) {
        if (test.mark != tests[k].mark || test.weighting != tests[k].weighting ||
            test.statistic.name != tests[k].statistic.name)
          continue;
        curves[k].test = test;
        if (test.function != Function::kMarkCorrelation) curves[k].plain = own.plain_behind(test);
      }
      curves[k].pairs = static_cast<double>(own.pairs);
      curves[k].gaps = own.gaps;
    }
  } catch (const Untestable& error) {
    for (PatternCurve& curve : curves) curve.test.failure = error.what();
  }
  return curves;
}

/// Returns the curves by test, and then by pattern.
std::vector<std::vector<PatternCurve>> curves_of(const std::vector<Pattern>& patterns, const Plan& plan,
                                                 const Result& result, const Progress& progress) {
  const RandomStream& stream = result.seed.stream;
  // All patterns draw their shuffles from one stream, so that their order does not matter.
  const AnalysisRequest request{.detail = plan.is_tested() ? Detail::kMoments : Detail::kAll,
                                .may_share_sums = false,
                                .permutation_stream = stream.child("noise")};
  std::vector curves(result.tests.size(), std::vector<PatternCurve>(patterns.size()));
  std::atomic<std::size_t> done = 0;
  parallel_for(patterns.size(), [&](std::size_t k) {
    const Seed seed(result.seed.value, result.seed.replicate, stream.child("pattern").child(k));
    auto own = curves_of(patterns[k], plan, result.tests, seed, request);
    for (std::size_t test = 0; test < curves.size(); ++test) curves[test][k] = std::move(own[test]);
    if (progress) progress(static_cast<double>(++done) / static_cast<double>(patterns.size()));
  });
  return curves;
}

/// A subject's curve is the mean, at each distance, of those of its patterns that have a value there.
void average_by_subject(GroupDifferences& found, const std::vector<PatternCurve>& curves,
                        const Experiment& experiment) {
  found.subject_curves.resize(experiment.subjects.size());
  found.patterns_used.resize(experiment.subjects.size());
  std::vector<std::vector<double>> counts(experiment.subjects.size());
  for (std::size_t pattern = 0; pattern < curves.size(); ++pattern) {
    const MarkTest& curve = curves[pattern].test;
    if (!curve.failure.empty()) continue;
    const std::size_t subject = experiment.subject_of[pattern];
    const auto& values = curve.envelope.observed;
    auto& means = found.subject_curves[subject];
    ++found.patterns_used[subject];
    means.resize(values.size(), kNaN);
    counts[subject].resize(values.size());
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (!std::isfinite(values[k])) continue;
      const double count = ++counts[subject][k];
      means[k] = count == 1 ? values[k] : means[k] + (values[k] - means[k]) / count;
    }
  }
  if (std::all_of(counts.begin(), counts.end(), [](const auto& own) { return own.empty(); }))
    throw Untestable(curves[0].test.failure);
}

/// Returns the distances at which none of the patterns has a pair.
std::vector<DistanceGap> shared_gaps(const std::vector<PatternCurve>& curves) {
  std::vector<DistanceGap> shared{{-kInfinity, kInfinity}};
  for (const PatternCurve& curve : curves) {
    if (curve.pairs == 0) continue;
    for (const DistanceGap& before : std::exchange(shared, {})) {
      for (const DistanceGap& own : curve.gaps) {
        const DistanceGap both{std::max(before.from, own.from), std::min(before.to, own.to)};
        if (both.from < both.to) shared.push_back(both);
      }
    }
  }
  return shared;
}

/// Makes one test from its patterns' curves, or gives it a failure.
void compare_curves(MarkTest& test, const std::vector<PatternCurve>& curves, const Experiment& experiment,
                    Result& result) {
  const DistanceScale scale{result.r, result.main_estimate().smoothing_bandwidth,
                            experiment.patterns[0].space->kind().dimension};
  try {
    average_by_subject(test.groups, curves, experiment);
    for (std::size_t k = 0; k < curves.size(); ++k) {
      if (result.patterns[k].failure.empty()) result.patterns[k].failure = curves[k].test.failure;
    }
    const auto noises = sampling_noise(curves, experiment.subject_of, experiment.subjects.size(), scale);
    test_groups(test, experiment.subjects, noises, experiment.groups, result.r, result.plan,
                result.seed.stream.child("assignments"));
  } catch (const Untestable& error) {
    test.failure = error.what();
  }
}

}  // namespace

Result compare_groups(const Experiment& experiment, const Plan& plan, const Seed& seed, const Progress& progress) {
  // Choose the distances and the smoothing that all patterns share.
  const Plan for_each = plan_for_each_pattern(plan, experiment.patterns);
  Result result(plan, seed);
  result.r = distance_grid(*for_each.r_max, plan.r_count);
  for (const FunctionPlan& function : for_each.functions)
    result.estimates.push_back({.smoothing_bandwidth = *function.smoothing_bandwidth});
  result.tests = planned_tests(plan, shared_kinds(experiment.patterns));

  // Estimate each pattern's curves, as a test of that pattern would.
  const auto curves = curves_of(experiment.patterns, for_each, result, progress);
  for (const PatternCurve& curve : curves[0]) result.patterns.push_back({.pairs = curve.pairs});
  result.gaps = shared_gaps(curves[0]);

  // Average the curves by subject, and resample the subjects.
  std::vector<MarkTest*> tests;
  for (MarkTest& test : result.tests) {
    compare_curves(test, curves[tests.size()], experiment, result);
    tests.push_back(&test);
  }
  adjust_over_marks(tests);
  return result;
}

}  // namespace marklab
