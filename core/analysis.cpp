#include "core/analysis.hpp"

#include <map>
#include <numeric>
#include <set>

#include "core/base/error.hpp"
#include "core/base/stage_timer.hpp"
#include "core/base/text.hpp"
#include "core/marks/mark_curves.hpp"

namespace marklab {
namespace {

/// Point factors 1 / lambda for each weighting. They are scaled to about 1, and `units` takes their products back.
struct Factors {
  std::vector<std::vector<double>> values;
  std::vector<double> units;
};

Factors point_factors(const Pattern& pattern, const Settings& settings, const std::vector<double>& intensity) {
  Factors factors;
  const auto count = static_cast<double>(pattern.points.size());
  for (const Weighting weighting : settings.weightings) {
    auto& values = factors.values.emplace_back(pattern.points.size(), 1.0);
    if (weighting == Weighting::kHomogeneous) {
      factors.units.push_back(square(pattern.window.area()) / (count * (count - 1)));
      continue;
    }
    const auto [least, most] = std::minmax_element(intensity.begin(), intensity.end());
    const double middle = *least * std::sqrt(*most / *least);
    std::transform(intensity.begin(), intensity.end(), values.begin(), [&](double value) { return middle / value; });
    factors.units.push_back(1 / square(middle));
  }
  return factors;
}

PairPlan plan_pairs(const Pattern& pattern, const PointTree& tree, PairSettings settings,
                    std::vector<std::vector<double>> factors) {
  const StageTimer timer(Stage::kPairs);
  if (!settings.r_max) settings.r_max = default_r_max(pattern.window, tree.size());
  return {tree, pattern.window, settings, std::move(factors)};
}

struct Work {
  std::vector<TestFunction> functions;
  std::vector<std::size_t> first_test;  ///< Of each function.
};

bool constant_within_groups(const Marks& marks, const std::vector<std::uint32_t>& groups) {
  std::map<std::uint32_t, double> first_values;
  for (std::size_t k = 0; k < groups.size() && k < marks.values.size(); ++k) {
    if (first_values.try_emplace(groups[k], marks.values[k]).first->second != marks.values[k]) return false;
  }
  return !first_values.empty();
}

/// Lists the tests, and makes the functions of those that are possible.
Work list_tests(const Pattern& pattern, const PointTree& tree, const Settings& settings, Analysis& analysis) {
  std::shared_ptr<const TrendSurfaces> surfaces;
  if (settings.null_model == NullModel::kTrend) {
    surfaces = std::make_shared<TrendSurfaces>(tree.points(), pattern.window.box(), settings.trend);
    analysis.trends.resize(pattern.marks.size());
  }
  auto& tests = analysis.tests;
  Work work;
  for (std::size_t mark = 0; mark < pattern.marks.size(); ++mark) {
    Marks marks = pattern.marks[mark];
    if (constant_within_groups(marks, pattern.groups))
      marks.problem = "the mark is constant within each group, so every shuffle is the same";
    marks.values = tree.to_tree_order(marks.values);
    const auto statistics = statistics_for(settings, marks.is_categorical());
    Recipes functions(std::move(marks), surfaces);
    for (const Statistic& statistic : statistics) {
      std::string failure;
      try {
        work.functions.push_back(functions.of(statistic));
        work.first_test.push_back(tests.size());
      } catch (const Untestable& error) {
        failure = error.what();
      }
      for (const Weighting weighting : settings.weightings) tests.push_back({mark, statistic.name, weighting, failure});
    }
    if (functions.trend() == nullptr) continue;
    const TrendFit& fit = functions.trend()->fit();
    analysis.trends[mark] = {tree.to_input_order(fit.mean), tree.to_input_order(fit.scale),
                             tree.to_input_order(fit.residuals)};
  }
  return work;
}

void adjust_over_marks(std::vector<MarkTest>& tests) {
  std::map<std::pair<std::string, Weighting>, std::vector<MarkTest*>> families;
  std::set<std::size_t> tested;
  for (MarkTest& test : tests) {
    if (!test.failure.empty()) continue;
    families[{test.statistic, test.weighting}].push_back(&test);
    tested.insert(test.mark);
  }
  // Numbers and categories have different statistics, and each still counts as one of the marks that were tried.
  const auto marks = static_cast<double>(tested.size());
  for (auto& [name, family] : families) {
    std::sort(family.begin(), family.end(),
              [](const MarkTest* a, const MarkTest* b) { return a->envelope.p_value < b->envelope.p_value; });
    const std::size_t size = family.size();
    double holm = 0;
    double fdr = 1;
    for (std::size_t k = 0; k < size; ++k) {
      const auto left = static_cast<double>(size - k);
      MarkTest& from_top = *family[size - 1 - k];
      family[k]->p_holm = holm = std::clamp((marks - static_cast<double>(k)) * family[k]->envelope.p_value, holm, 1.0);
      from_top.p_fdr = fdr = std::min(fdr, marks / left * from_top.envelope.p_value);
    }
  }
}

void describe_pairs(const PairPlan& plan, const std::vector<double>& units, double area, Analysis& analysis) {
  analysis.r = plan.r();
  analysis.undefined_distances = plan.r().size() - plan.defined().size();
  analysis.pairs = plan.pair_count();
  analysis.smoothing_bandwidth = plan.bandwidth();
  for (std::size_t w = 0; w < plan.weightings(); ++w) {
    analysis.effective_pairs = std::fmin(analysis.effective_pairs, plan.effective_pairs(w));
    for (double& sum : analysis.pair_density.emplace_back(plan.denominator(w))) sum *= units[w] / area;
  }
}

}  // namespace

std::vector<Statistic> statistics_for(const Settings& settings, bool categorical) {
  if (!settings.statistics.empty()) return settings.statistics;
  if (categorical) return {{StatisticKind::kEquality, "equality"}};
  if (settings.null_model == NullModel::kTrend) return {{StatisticKind::kVariogram, "variogram"}};
  return {{StatisticKind::kCorrelation, "correlation"}, {StatisticKind::kVariogram, "variogram"}};
}

Analysis analyse(const Pattern& pattern, const Settings& settings, const RandomStream& stream,
                 const AnalysisRequest& request) {
  if (pattern.points.size() < 2) {
    fail<Untestable>("there {}, and a test needs at least two",
                     pattern.points.empty() ? "are no points" : "is only one point");
  }
  if (settings.permutations > 0) require_enough_curves(settings.permutations + 1, settings.envelope.alpha);
  const PointTree tree(pattern.points);
  Analysis analysis;
  const Work work = list_tests(pattern, tree, settings, analysis);
  if (request.keep_permuted) {
    require_memory(16.0 * static_cast<double>(analysis.tests.size() * settings.permutations * settings.pairs.r_count),
                   "Lower permutations or r_count, or do without the permuted curves");
  }

  if (std::count(settings.weightings.begin(), settings.weightings.end(), Weighting::kInhomogeneous) > 0) {
    analysis.intensity = intensity_at_points(pattern, tree, settings.intensity, stream.child("voronoi"));
  }
  Factors factors = point_factors(pattern, settings, analysis.intensity.values);
  analysis.intensity.values = tree.to_input_order(analysis.intensity.values);
  const PairPlan plan = plan_pairs(pattern, tree, settings.pairs, std::move(factors.values));
  describe_pairs(plan, factors.units, pattern.window.area(), analysis);

  const Labellings labellings(tree.size(), settings.permutations, tree.to_tree_order(pattern.groups),
                              stream.child("permutations"));
  const auto judge = [&](std::size_t index, std::size_t weighting, const CurveSet<float>& curves) {
    const CurveScale scale{plan.defined(), plan.r().size(), work.functions[index].offset, work.functions[index].factor};
    const auto curve = [&](std::size_t k) { return scale.report([&](std::size_t row) { return curves.row(row)[k]; }); };
    MarkTest& test = analysis.tests[work.first_test[index] + weighting];
    test.envelope =
        curves.curves() > 1 ? global_envelope(curves, settings.envelope, scale) : Envelope{.observed = curve(0)};
    for (std::size_t k = 1; request.keep_permuted && k < curves.curves(); ++k) test.permuted.push_back(curve(k));
  };
  mark_curves(plan, work.functions, labellings, judge, request.progress);
  adjust_over_marks(analysis.tests);
  return analysis;
}

}  // namespace marklab
