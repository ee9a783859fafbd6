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
  MarkBatch(const SortedPattern& pattern, const WeightedPairs& pairs, const AnalysisRequest& request, Result& result)
      : pattern_(pattern), pairs_(pairs), request_(request), plan_(result.plan), result_(result) {}

  void add(std::span<MarkTest* const> tests, const NullModel::Maker& make_null) {
    MarkNull& null = *nulls_.emplace_back(make_null(pattern_.marks(tests[0]->mark)));
    for (std::size_t first = 0; first < tests.size(); first += plan_.weightings.size()) {
      const auto own = tests.subspan(first, plan_.weightings.size());
      try {
        curves_.push_back({null.test_function(own[0]->statistic), &null});
        tests_.push_back(own);
      } catch (const Untestable& error) {
        for (MarkTest* test : own) test->failure = error.what();
      }
    }
    TrendFit& trend = (result_.fits[tests[0]->mark] = null.fit()).trend;
    for (auto* values : {&trend.mean, &trend.scale, &trend.residuals}) *values = pattern_.in_given_order(*values);
  }

  /// A stage's permutations begin with those of the one before, so the last gives what a test without stages would.
  void run(MarkCurves& engine, const RandomStream& stream, const Progress& progress) {
    const auto& stages = plan_.test.stages;
    ScreenStage before{0, 1};
    double done = 0;
    for (const ScreenStage& stage : stages) {
      const Labellings labellings(pattern_.size(), stage.permutations, pattern_.strata(), stream);
      const double share = &stage == &stages.back() ? 1 - done : 0.05;
      engine.compute(
          curves_, labellings,
          [&](std::size_t curve, std::size_t weighting, const CurveSet<float>& set) {
            MarkTest& test = *tests_[curve][weighting];
            if (goes_on(test, before)) judge(test, curves_[curve].function, weighting, set, before.cut_off);
          },
          [&](double part) { progress(done + share * part); });
      done += share;
      keep_open_curves(before = stage);
    }
  }

 private:
  static bool goes_on(const MarkTest& test, const ScreenStage& stage) {
    return test.permutations_run == stage.permutations && test.envelope.p_value <= stage.cut_off;
  }

  void keep_open_curves(const ScreenStage& stage) {
    std::vector<MarkCurve> curves;
    std::vector<std::span<MarkTest* const>> open;
    for (std::size_t k = 0; k < curves_.size(); ++k) {
      const auto tests = tests_[k];
      if (std::none_of(tests.begin(), tests.end(), [&](const MarkTest* test) { return goes_on(*test, stage); }))
        continue;
      curves.push_back(curves_[k]);
      open.push_back(tests);
    }
    curves_ = std::move(curves);
    tests_ = std::move(open);
  }

  void judge(MarkTest& test, const TestFunction& function, std::size_t weighting, const CurveSet<float>& set,
             double passed) const {
    CurveScale scale{pairs_.smoothed.defined(), pairs_.smoothed.r(), function.offset, function.factor};
    // A mark-weighted function is the plain one times the mark's curve under the same smoothing.
    if (test.function != Function::kMarkCorrelation) scale.multipliers = pairs_.plain[weighting];
    const auto curve = [&](std::size_t k) { return scale.report([&](std::size_t row) { return set.row(row)[k]; }); };
    Envelope& envelope = test.envelope;
    if (request_.detail == Detail::kMoments) {
      envelope.observed = curve(0);
      test.moments = moments_of(set, scale);
      return;
    }
    envelope = set.curves() > 1 ? global_envelope(set, plan_.test.envelope, scale, request_.detail != Detail::kObserved)
                                : Envelope{.observed = curve(0)};
    test.permutations_run = set.curves() - 1;
    test.permuted.clear();
    for (std::size_t k = 1; request_.keep_permuted && k < set.curves(); ++k) test.permuted.push_back(curve(k));
    if (!plan_.test.is_screen) return;
    envelope.p_value = std::min(envelope.p_value, passed);
    envelope.rejected = envelope.rejected || envelope.p_value <= plan_.test.envelope.alpha;
    test.effect = effect_of(envelope);
    if (request_.detail == Detail::kEffect && !envelope.rejected) envelope = {.p_value = envelope.p_value};
  }

  const SortedPattern& pattern_;
  const WeightedPairs& pairs_;
  const AnalysisRequest& request_;
  const Plan& plan_;
  Result& result_;
  std::vector<std::unique_ptr<MarkNull>> nulls_;
  std::vector<MarkCurve> curves_;                  ///< Of the tests that are possible, and have not ended.
  std::vector<std::span<MarkTest* const>> tests_;  ///< For each curve.
};

void require_room_for_results(const SortedPattern& pattern, const Result& result, const AnalysisRequest& request) {
  const Plan& plan = result.plan;
  const auto values = static_cast<double>(result.tests.size() * plan.r_count);
  if (request.keep_permuted)
    require_memory(16 * values * static_cast<double>(plan.test.permutations + 1),
                   "Lower permutations or r_count, or do without the permuted curves");
  if (plan.null.model->tests_residuals)
    require_memory(24 * static_cast<double>(pattern.mark_count() * pattern.size()), "Take fewer marks at a time");
}

}  // namespace

void test_curves(const PreparedPattern& pattern, const WeightedPairs& pairs, std::span<MarkTest* const> tests,
                 const AnalysisRequest& request, Result& result) {
  constexpr std::size_t kBatchValues = 2'000'000;
  if (!result.plan.has_marks()) {
    for (MarkTest* test : tests) test->envelope.observed = result.plain_behind(*test);
    return;
  }
  require_room_for_results(pattern, result, request);
  const RandomStream stream = request.permutation_stream.value_or(result.seed.stream.child("permutations"));
  const auto make_null = result.plan.null.model->prepare(pattern, result.plan);
  MarkCurves engine(pairs.smoothed, request.may_share_sums);
  const std::size_t count = pattern.mark_count();
  const std::size_t size = std::max<std::size_t>(4, kBatchValues / pattern.size());
  for (std::size_t first = 0; !tests.empty(); first += size) {
    const std::size_t end = std::min(first + size, count);
    MarkBatch batch(pattern, pairs, request, result);
    for (std::size_t mark = first; mark < end; ++mark) {
      const std::size_t own =
          std::find_if(tests.begin(), tests.end(), [&](const MarkTest* test) { return test->mark != mark; }) -
          tests.begin();
      batch.add(tests.first(own), make_null);
      tests = tests.subspan(own);
    }
    batch.run(engine, stream, [&](double share) {
      if (request.progress)
        request.progress(std::lerp(static_cast<double>(first), static_cast<double>(end), share) /
                         static_cast<double>(count));
    });
  }
}

}  // namespace marklab
