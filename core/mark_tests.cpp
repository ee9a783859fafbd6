#include "core/mark_tests.hpp"

#include <map>
#include <set>

#include "core/adjustment.hpp"
#include "core/base/error.hpp"
#include "core/marks/mark_curves.hpp"

namespace marklab {

MarkTests::MarkTests(const SortedPattern& pattern, const Settings& settings) : settings_(settings) {
  require_offered(pattern.space(), null_model_of(settings));
  const auto make_null = null_model_of(settings).prepare(pattern, settings);
  for (std::size_t mark = 0; mark < pattern.mark_count(); ++mark) {
    Marks marks = pattern.marks(mark);
    const auto statistics = statistics_for(settings, marks.is_categorical());
    MarkNull& null = *nulls_.emplace_back(make_null(std::move(marks)));
    for (const Statistic& statistic : statistics) {
      std::string failure;
      try {
        curves_.push_back({null.test_function(statistic), &null});
        first_test_.push_back(tests_.size());
      } catch (const Untestable& error) {
        failure = error.what();
      }
      for (const Weighting weighting : settings.weightings)
        tests_.push_back({mark, statistic, weighting, settings.function, failure});
    }
  }
}

std::vector<MarkTest> MarkTests::run(const WeightedPairs& pairs, const Labellings& labellings,
                                     const AnalysisRequest& request) const {
  const PairPlan& plan = pairs.plan;
  if (request.keep_permuted) {
    require_memory(16.0 * static_cast<double>(tests_.size() * labellings.size() * plan.r().size()),
                   "Lower permutations or r_count, or do without the permuted curves");
  }
  std::vector<MarkTest> tests = tests_;
  const auto judge = [&](std::size_t index, std::size_t weighting, const CurveSet<float>& set) {
    const TestFunction& function = curves_[index].function;
    CurveScale scale{plan.defined(), plan.r(), function.offset, function.factor};
    // A mark-weighted function is the plain one times the mark's curve under the same smoothing.
    if (settings_.function != Function::kMarkCorrelation) scale.multipliers = pairs.plain[weighting];
    const auto curve = [&](std::size_t k) { return scale.report([&](std::size_t row) { return set.row(row)[k]; }); };
    MarkTest& test = tests[first_test_[index] + weighting];
    test.envelope = set.curves() > 1 ? global_envelope(set, settings_.envelope, scale, request.always_band)
                                     : Envelope{.observed = curve(0)};
    for (std::size_t k = 1; request.keep_permuted && k < set.curves(); ++k) test.permuted.push_back(curve(k));
  };
  MarkCurves(plan, false).compute(curves_, labellings, judge, request.progress);
  return tests;
}

std::vector<NullFit> MarkTests::fits(const SortedPattern& pattern) const {
  std::vector<NullFit> found;
  for (const auto& null : nulls_) {
    TrendFit& trend = found.emplace_back(null->fit()).trend;
    for (auto* values : {&trend.mean, &trend.scale, &trend.residuals}) *values = pattern.in_given_order(*values);
  }
  return found;
}

std::vector<MarkTest> adjust_over_marks(std::vector<MarkTest> tests) {
  std::map<std::pair<std::string, Weighting>, std::vector<MarkTest*>> families;
  // Numbers and categories have different statistics, and each still counts as one of the marks that were tried.
  std::set<std::size_t> tried;
  for (MarkTest& test : tests) {
    if (!test.failure.empty()) continue;
    families[{test.statistic.name, test.weighting}].push_back(&test);
    tried.insert(test.mark);
  }
  for (const auto& [name, family] : families) {
    std::vector<double> p_values(family.size());
    std::transform(family.begin(), family.end(), p_values.begin(),
                   [](const MarkTest* test) { return test->envelope.p_value; });
    const auto familywise = holm(p_values, tried.size());
    const auto discoveries = benjamini_hochberg(p_values, tried.size());
    for (std::size_t k = 0; k < family.size(); ++k) {
      family[k]->p_holm = familywise[k];
      family[k]->p_fdr = discoveries[k];
    }
  }
  return tests;
}

}  // namespace marklab
