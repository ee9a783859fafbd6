#include "core/groups/comparison.hpp"

#include <atomic>

#include "core/base/error.hpp"
#include "core/choices.hpp"
#include "core/mark_tests.hpp"
#include "core/pairs/distance_summary.hpp"
#include "core/pairs/pair_plan.hpp"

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

/// A pattern's curve for each test, or the reason why it has none.
std::vector<MarkTest> curves_of(const Pattern& pattern, const std::vector<GroupTest>& tests, Settings settings,
                                const RandomStream& stream) {
  std::vector<MarkTest> curves(tests.size(), {.failure = "the mark holds numbers here, and text elsewhere"});
  settings.permutations = 0;
  try {
    const Analysis analysis = analyse(pattern, settings, stream);
    for (std::size_t k = 0; k < tests.size(); ++k) {
      if (pattern.marks.empty())
        curves[k] = {.function = settings.function, .envelope = {.observed = analysis.plain[k]}};
      for (const MarkTest& own : analysis.tests) {
        if (own.mark == tests[k].mark && own.weighting == tests[k].weighting &&
            own.statistic.name == tests[k].statistic.name)
          curves[k] = own;
      }
    }
  } catch (const Untestable& error) {
    for (MarkTest& curve : curves) curve.failure = error.what();
  }
  return curves;
}

/// At each distance, over the subject's patterns that have a value there.
void average_by_subject(GroupTest& test, std::size_t index, const std::vector<std::vector<MarkTest>>& curves,
                        const Experiment& experiment) {
  test.subject_curves.resize(experiment.subjects.size());
  test.patterns_used.resize(experiment.subjects.size());
  std::vector<std::vector<double>> counts(experiment.subjects.size());
  for (std::size_t pattern = 0; pattern < curves.size(); ++pattern) {
    const MarkTest& curve = curves[pattern][index];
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
    throw Untestable(curves[0][index].failure);
}

}  // namespace

Comparison compare_groups(const Experiment& experiment, const Settings& settings, const RandomStream& stream,
                          const Progress& progress) {
  const auto& patterns = experiment.patterns;
  const Settings shared = shared_settings(patterns, settings);
  Comparison comparison{settings_in(*patterns[0].space, shared),
                        distance_grid(shared.pairs.r_max.value_or(0), shared.pairs.r_count),
                        wanted_tests(patterns, shared), std::vector<std::string>(patterns.size())};
  std::vector<std::vector<MarkTest>> curves(patterns.size());
  std::atomic<std::size_t> done = 0;
  parallel_for(patterns.size(), [&](std::size_t k) {
    curves[k] = curves_of(patterns[k], comparison.tests, shared, stream.child("pattern").child(k));
    if (progress) progress(static_cast<double>(++done) / static_cast<double>(patterns.size()));
  });
  for (std::size_t index = 0; index < comparison.tests.size(); ++index) {
    GroupTest& test = comparison.tests[index];
    try {
      average_by_subject(test, index, curves, experiment);
      for (std::size_t k = 0; k < patterns.size(); ++k) {
        if (comparison.left_out[k].empty()) comparison.left_out[k] = curves[k][index].failure;
      }
      test_groups(test, experiment.subjects, experiment.groups, comparison.r, settings, stream.child("assignments"));
    } catch (const Untestable& error) {
      test.failure = error.what();
    }
  }
  const auto adjusted = adjust_over_marks({comparison.tests.begin(), comparison.tests.end()});
  for (std::size_t k = 0; k < adjusted.size(); ++k) static_cast<MarkTest&>(comparison.tests[k]) = adjusted[k];
  return comparison;
}

}  // namespace marklab
