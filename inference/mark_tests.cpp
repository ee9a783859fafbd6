#include "inference/mark_tests.hpp"

#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "core/base/error.hpp"
#include "core/engine/sums/mark_curves.hpp"
#include "inference/adjustment.hpp"

namespace marklab {

namespace {

CurveMoments moments_of(const CurveSet<float>& set, const CurveScale& scale) {
  const std::vector undefined(scale.r.size(), kNaN);
  CurveMoments moments{undefined, undefined, undefined};
  for (std::size_t row = 0; row < set.rows(); ++row) {
    const auto permuted = set.row(row).subspan(1, set.curves() - 1);
    const auto count = static_cast<double>(permuted.size());
    const double centre = std::accumulate(permuted.begin(), permuted.end(), 0.0) / count;
    double squares = 0;
    double cubes = 0;
    for (const float value : permuted) {
      const double deviation = value - centre;
      squares += square(deviation);
      cubes += square(deviation) * deviation;
    }
    const std::size_t distance = scale.defined[row];
    const double unit = scale.multiplier(row) * scale.factor;
    moments.mean[distance] = scale.multiplier(row) * scale.offset + unit * centre;
    moments.variance[distance] = square(unit) * squares / count;
    moments.third[distance] = square(unit) * unit * cubes / count;
  }
  return moments;
}

/// Some marks at a time, so that only theirs are in memory as whole columns.
class MarkBatch {
 public:
  MarkBatch(const SortedPattern& pattern, const WeightedPairs& pairs, const AnalysisRequest& request,
            Analysis& analysis)
      : pattern_(pattern), pairs_(pairs), request_(request), settings_(analysis.settings), analysis_(analysis) {}

  void add(std::size_t mark, const NullModel::Maker& make_null) {
    Marks marks = pattern_.marks(mark);
    const auto statistics = statistics_for(settings_, marks.is_categorical());
    MarkNull& null = *nulls_.emplace_back(make_null(std::move(marks)));
    for (const Statistic& statistic : statistics) {
      std::string failure;
      try {
        curves_.push_back({null.test_function(statistic), &null});
        first_tests_.push_back(analysis_.tests.size());
      } catch (const Untestable& error) {
        failure = error.what();
      }
      for (const Weighting weighting : settings_.weightings)
        analysis_.tests.push_back({mark, statistic, weighting, settings_.function, failure});
    }
    TrendFit& trend = analysis_.fits.emplace_back(null.fit()).trend;
    for (auto* values : {&trend.mean, &trend.scale, &trend.residuals}) *values = pattern_.in_given_order(*values);
  }

  /// A stage's permutations begin with those of the one before, so the last gives what a test without stages would.
  void run(MarkCurves& engine, const RandomStream& stream, const Progress& progress) {
    const auto stages = screen_stages(settings_);
    ScreenStage before{0, 1};
    double done = 0;
    for (const ScreenStage& stage : stages) {
      const Labellings labellings(pattern_.size(), stage.permutations, pattern_.strata(), stream);
      const double share = &stage == &stages.back() ? 1 - done : 0.05;
      engine.compute(
          curves_, labellings,
          [&](std::size_t curve, std::size_t weighting, const CurveSet<float>& set) {
            MarkTest& test = analysis_.tests[first_tests_[curve] + weighting];
            if (goes_on(test, before)) judge(test, curves_[curve].function, weighting, set, before.cut_off);
          },
          [&](double part) { progress(done + share * part); });
      done += share;
      keep_open_curves(before = stage);
    }
  }

 private:
  static bool goes_on(const MarkTest& test, const ScreenStage& stage) {
    return test.permutations == stage.permutations && test.envelope.p_value <= stage.cut_off;
  }

  void keep_open_curves(const ScreenStage& stage) {
    std::vector<MarkCurve> curves;
    std::vector<std::size_t> first_tests;
    for (std::size_t k = 0; k < curves_.size(); ++k) {
      const auto tests = std::span(analysis_.tests).subspan(first_tests_[k], settings_.weightings.size());
      if (std::none_of(tests.begin(), tests.end(), [&](const MarkTest& test) { return goes_on(test, stage); }))
        continue;
      curves.push_back(curves_[k]);
      first_tests.push_back(first_tests_[k]);
    }
    curves_ = std::move(curves);
    first_tests_ = std::move(first_tests);
  }

  void judge(MarkTest& test, const TestFunction& function, std::size_t weighting, const CurveSet<float>& set,
             double passed) const {
    CurveScale scale{pairs_.plan.defined(), pairs_.plan.r(), function.offset, function.factor};
    // A mark-weighted function is the plain one times the mark's curve under the same smoothing.
    if (settings_.function != Function::kMarkCorrelation) scale.multipliers = pairs_.plain[weighting];
    const auto curve = [&](std::size_t k) { return scale.report([&](std::size_t row) { return set.row(row)[k]; }); };
    Envelope& envelope = test.envelope;
    if (request_.detail == Detail::kMoments) {
      envelope.observed = curve(0);
      test.moments = moments_of(set, scale);
      return;
    }
    envelope = set.curves() > 1 ? global_envelope(set, settings_.envelope, scale, request_.detail != Detail::kObserved)
                                : Envelope{.observed = curve(0)};
    test.permutations = set.curves() - 1;
    test.permuted.clear();
    for (std::size_t k = 1; request_.keep_permuted && k < set.curves(); ++k) test.permuted.push_back(curve(k));
    if (!settings_.screen) return;
    envelope.p_value = std::min(envelope.p_value, passed);
    envelope.rejected = envelope.rejected || envelope.p_value <= settings_.envelope.alpha;
    test.effect = effect_of(envelope);
    if (request_.detail == Detail::kEffect && !envelope.rejected) envelope = {.p_value = envelope.p_value};
  }

  const SortedPattern& pattern_;
  const WeightedPairs& pairs_;
  const AnalysisRequest& request_;
  const Settings& settings_;
  Analysis& analysis_;
  std::vector<std::unique_ptr<MarkNull>> nulls_;
  std::vector<MarkCurve> curves_;         ///< Of the tests that are possible, and have not ended.
  std::vector<std::size_t> first_tests_;  ///< For each curve.
};

void require_room_for_results(const SortedPattern& pattern, const Settings& settings, const AnalysisRequest& request) {
  const auto marks = static_cast<double>(pattern.mark_count());
  const double curves = marks * static_cast<double>(statistics_for(settings, false).size() *
                                                    settings.weightings.size() * settings.pairs.r_count);
  if (request.keep_permuted)
    require_memory(16 * curves * static_cast<double>(settings.permutations + 1),
                   "Lower permutations or r_count, or do without the permuted curves");
  if (null_model_of(settings).tests_residuals)
    require_memory(24 * marks * static_cast<double>(pattern.size()), "Take fewer marks at a time");
}

}  // namespace

void test_marks(const SortedPattern& pattern, const WeightedPairs& pairs, const RandomStream& stream,
                const AnalysisRequest& request, Analysis& analysis) {
  constexpr std::size_t kBatchValues = 2'000'000;
  const Settings& settings = analysis.settings;
  require_room_for_results(pattern, settings, request);
  const auto make_null = null_model_of(settings).prepare(pattern, settings);
  MarkCurves engine(pairs.plan, request.may_share_sums);
  const std::size_t count = pattern.mark_count();
  const std::size_t size = std::max<std::size_t>(4, kBatchValues / pattern.size());
  for (std::size_t first = 0; first < count; first += size) {
    const std::size_t end = std::min(first + size, count);
    MarkBatch batch(pattern, pairs, request, analysis);
    for (std::size_t mark = first; mark < end; ++mark) batch.add(mark, make_null);
    batch.run(engine, stream, [&](double share) {
      if (request.progress)
        request.progress(std::lerp(static_cast<double>(first), static_cast<double>(end), share) /
                         static_cast<double>(count));
    });
  }
  analysis.tests = adjust_over_marks(std::move(analysis.tests));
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
