#include "inference/groups/comparison.hpp"

#include <atomic>

#include "core/base/error.hpp"
#include "core/choices.hpp"
#include "core/engine/pairs/distance_summary.hpp"
#include "core/engine/pairs/smoothed_pairs.hpp"
#include "inference/mark_tests.hpp"

namespace marklab {
namespace {

/// The median over the patterns that have the number, which does not depend on their groups.
double typical(const std::vector<Pattern>& patterns,
               const std::function<double(const Space&, const PointTree&)>& number) {
  std::vector<double> values(patterns.size(), kNaN);
  parallel_for(patterns.size(), [&](std::size_t k) {
    if (patterns[k].points.size() >= 2) values[k] = number(*patterns[k].space, PointTree(patterns[k].points));
  });
  std::erase_if(values, [](double value) { return !(value > 0); });
  if (values.empty()) fail<Untestable>("no pattern has a pair of points within r_max");
  return quantile(values, 0.5);
}

Settings shared_settings(const std::vector<Pattern>& patterns, Settings settings) {
  PairSettings& pairs = settings.pairs;
  const double r_max = pairs.r_max ? *pairs.r_max : typical(patterns, [](const Space& space, const PointTree& tree) {
    return space.default_r_max(&tree);
  });
  pairs.r_max = r_max;
  if (!pairs.bandwidth) {
    pairs.bandwidth = typical(patterns, [&](const Space& space, const PointTree& tree) {
      const DistanceSummary distances = summarise_distances(*space.close_pairs(tree, r_max), r_max);
      return distances.pairs > 0 ? distances.nrd0 : kNaN;
    });
  }
  return settings;
}

/// The tests that are wanted. A mark that is text in any pattern counts as categories.
std::vector<GroupTest> wanted_tests(const std::vector<Pattern>& patterns, const Settings& settings) {
  std::vector<GroupTest> tests;
  const auto add = [&](std::size_t mark, const Statistic& statistic) {
    for (const Weighting weighting : settings.weightings)
      tests.push_back({{mark, statistic, weighting, settings.function}});
  };
  if (patterns[0].marks.empty()) add(0, {nullptr, name_of(settings.function)});
  for (std::size_t mark = 0; mark < patterns[0].marks.size(); ++mark) {
    const bool categorical = std::any_of(patterns.begin(), patterns.end(),
                                         [&](const Pattern& pattern) { return pattern.marks[mark].is_categorical(); });
    for (const Statistic& statistic : statistics_for(settings, categorical)) add(mark, statistic);
  }
  return tests;
}

/// Returns a comparison with its settings and its list of tests, before any curve has been estimated.
Comparison planned_comparison(const std::vector<Pattern>& patterns, const Settings& shared) {
  const Space& space = *patterns[0].space;
  const auto parts = settings_by_function(shared);
  Comparison comparison;
  comparison.settings = settings_in(space, parts[0]);
  comparison.settings.statistics = shared.statistics;
  comparison.r = distance_grid(shared.pairs.r_max.value_or(0), shared.pairs.r_count);
  comparison.tests = wanted_tests(patterns, shared);
  comparison.left_out.resize(patterns.size());
  comparison.pairs.resize(patterns.size());
  for (const Settings& part : parts)
    comparison.functions.push_back(EstimatedFunction::of(settings_in(space, part), shared.pairs.bandwidth.value_or(0)));
  return comparison;
}

/// Returns the pair correlation or K-function of the points alone, which the test's marks weigh. It is empty for a mark
/// correlation.
std::vector<double> plain_curve_of(const Analysis& analysis, const MarkTest& test) {
  if (test.function == Function::kMarkCorrelation) return {};
  const Analysis& own = analysis.behind(test);
  const auto& weightings = own.settings.weightings;
  return own.plain[std::find(weightings.begin(), weightings.end(), test.weighting) - weightings.begin()];
}

/// A pattern's curve for each test, or the reason why it has none.
std::vector<PatternCurve> curves_of(const Experiment& experiment, std::size_t index,
                                    const std::vector<GroupTest>& tests, Settings settings,
                                    const RandomStream& stream) {
  const Pattern& pattern = experiment.patterns[index];
  std::vector<PatternCurve> curves(tests.size());
  for (PatternCurve& curve : curves) curve.test.failure = "the mark holds numbers here, and text elsewhere";
  const bool measures_noise = settings.comparison.null == GroupNull::kSigns;
  settings.permutations = measures_noise ? kNoisePermutations : 0;
  settings.envelope = {};
  // All patterns draw their shuffles from one stream, so that their order does not matter.
  const AnalysisRequest request{.detail = measures_noise ? Detail::kMoments : Detail::kAll,
                                .may_share_sums = false,
                                .permutation_stream = stream.child("noise")};
  try {
    const Analysis analysis = analyse(pattern, settings, stream.child("pattern").child(index), request);
    for (std::size_t k = 0; k < tests.size(); ++k) {
      if (pattern.marks.empty())
        curves[k] = {{.function = settings.function, .envelope = {.observed = analysis.plain[k]}}, analysis.plain[k]};
      for (const MarkTest& own : analysis.tests) {
        if (own.mark == tests[k].mark && own.weighting == tests[k].weighting &&
            own.statistic.name == tests[k].statistic.name)
          curves[k] = {own, plain_curve_of(analysis, own)};
      }
      curves[k].pairs = static_cast<double>(analysis.pairs);
    }
  } catch (const Untestable& error) {
    for (PatternCurve& curve : curves) curve.test.failure = error.what();
  }
  return curves;
}

/// At each distance, over the subject's patterns that have a value there.
void average_by_subject(GroupTest& test, const std::vector<PatternCurve>& curves, const Experiment& experiment) {
  test.subject_curves.resize(experiment.subjects.size());
  test.patterns_used.resize(experiment.subjects.size());
  std::vector<std::vector<double>> counts(experiment.subjects.size());
  for (std::size_t pattern = 0; pattern < curves.size(); ++pattern) {
    const MarkTest& curve = curves[pattern].test;
    if (!curve.failure.empty()) continue;
    const std::size_t subject = experiment.subject_of[pattern];
    const auto& values = curve.envelope.observed;
    auto& means = test.subject_curves[subject];
    test.function = curve.function;
    ++test.patterns_used[subject];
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

}  // namespace

Comparison compare_groups(const Experiment& experiment, const Settings& settings, const RandomStream& stream,
                          const Progress& progress) {
  const auto& patterns = experiment.patterns;
  const Settings shared = shared_settings(patterns, settings);
  Comparison comparison = planned_comparison(patterns, shared);
  std::vector curves(comparison.tests.size(), std::vector<PatternCurve>(patterns.size()));
  std::atomic<std::size_t> done = 0;
  parallel_for(patterns.size(), [&](std::size_t k) {
    auto own = curves_of(experiment, k, comparison.tests, shared, stream);
    comparison.pairs[k] = own[0].pairs;
    for (std::size_t index = 0; index < curves.size(); ++index) curves[index][k] = std::move(own[index]);
    if (progress) progress(static_cast<double>(++done) / static_cast<double>(patterns.size()));
  });
  const DistanceScale scale{comparison.r, shared.pairs.bandwidth.value_or(0), patterns[0].space->kind().dimension};
  for (std::size_t index = 0; index < comparison.tests.size(); ++index) {
    GroupTest& test = comparison.tests[index];
    try {
      average_by_subject(test, curves[index], experiment);
      for (std::size_t k = 0; k < patterns.size(); ++k) {
        if (comparison.left_out[k].empty()) comparison.left_out[k] = curves[index][k].test.failure;
      }
      const auto noises = sampling_noise(curves[index], experiment.subject_of, experiment.subjects.size(), scale);
      test_groups(test, experiment.subjects, noises, experiment.groups, comparison.r, settings,
                  stream.child("assignments"));
    } catch (const Untestable& error) {
      test.failure = error.what();
    }
  }
  const auto adjusted = adjust_over_marks({comparison.tests.begin(), comparison.tests.end()});
  for (std::size_t k = 0; k < adjusted.size(); ++k) static_cast<MarkTest&>(comparison.tests[k]) = adjusted[k];
  return comparison;
}

}  // namespace marklab
