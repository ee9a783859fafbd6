#include "inference/mark_tests.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/error.hpp"
#include "core/base/memory.hpp"
#include "inference/nulls/null_source.hpp"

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

/// Ranks the observed curve among the null curves, and keeps as much as the request asks for.
void judge(MarkTest& test, const CurveSet<float>& set, const CurveScale& scale, const TestPlan& plan,
           const AnalysisRequest& request) {
  const auto curve = [&](std::size_t k) { return scale.report([&](std::size_t row) { return set.row(row)[k]; }); };
  if (set.curves() == 1 || request.detail == Detail::kMoments) {
    test.envelope.observed = curve(0);
    if (request.detail == Detail::kMoments) test.moments = moments_of(set, scale);
    return;
  }
  test.envelope = global_envelope(set, plan.envelope, scale, request.detail != Detail::kObserved);
  test.permutations_run = set.curves() - 1;
  test.permuted.clear();
  for (std::size_t k = 1; request.keep_permuted && k < set.curves(); ++k) test.permuted.push_back(curve(k));
}

/// A test that has passed a stage keeps a p-value of at most that stage's cut-off, and so ranks above those that did
/// not.
void finish_stage(MarkTest& test, const ScreenStage& passed, const TestPlan& plan, const AnalysisRequest& request) {
  Envelope& envelope = test.envelope;
  envelope.p_value = std::min(envelope.p_value, passed.cut_off);
  envelope.rejected = envelope.rejected || envelope.p_value <= plan.envelope.alpha;
  test.effect = effect_of(envelope);
  if (request.detail == Detail::kEffect && !envelope.rejected) envelope = {.p_value = envelope.p_value};
}

bool has_passed(const MarkTest& test, const ScreenStage& stage) {
  return test.permutations_run == stage.permutations && test.envelope.p_value <= stage.cut_off;
}

/// The tests of one statistic of one mark, one for each weighting.
using CurveTests = std::span<MarkTest* const>;

/// Tests the curves that have been added to the source. Only a screen has more than one stage. Each of its stages
/// begins with the null curves of the one before, so the last gives what a test without stages would.
void test_in_stages(NullSource& source, const std::vector<CurveTests>& curves, const TestPlan& plan,
                    const AnalysisRequest& request, const Progress& progress) {
  // The progress bar gives each early stage this share. Their true cost depends on how many marks go on.
  constexpr double kShareOfEarlyStage = 0.05;
  std::vector<std::size_t> open(curves.size());
  std::iota(open.begin(), open.end(), 0);
  ScreenStage before{.permutations = 0, .cut_off = 1};
  double done = 0;
  for (const ScreenStage& stage : plan.stages) {
    const auto take = [&](std::size_t curve, std::size_t weighting, const CurveSet<float>& set,
                          const CurveScale& scale) {
      MarkTest& test = *curves[curve][weighting];
      if (!has_passed(test, before)) return;
      judge(test, set, scale, plan, request);
      if (plan.is_screen) finish_stage(test, before, plan, request);
    };
    const double share = &stage == &plan.stages.back() ? 1 - done : kShareOfEarlyStage;
    source.draw(open, stage.permutations, take, [&](double part) { progress(done + share * part); });
    done += share;
    before = stage;
    std::erase_if(open, [&](std::size_t curve) {
      return std::none_of(curves[curve].begin(), curves[curve].end(),
                          [&](const MarkTest* test) { return has_passed(*test, stage); });
    });
  }
}

/// Adds these tests' curves to the source, and returns those that it accepts. The others get their failures.
std::vector<CurveTests> add_curves(NullSource& source, std::span<MarkTest* const> tests, const PreparedPattern& pattern,
                                   Result& result) {
  const std::size_t weightings = result.plan.weightings.size();
  std::vector<CurveTests> accepted;
  for (; !tests.empty(); tests = tests.subspan(weightings)) {
    const std::size_t mark = tests[0]->mark;
    try {
      source.add_curve(mark, tests[0]->statistic);
      accepted.push_back(tests.first(weightings));
    } catch (const Untestable& error) {
      for (MarkTest* test : tests.first(weightings)) test->failure = error.what();
    }
    const bool is_last_of_mark = tests.size() == weightings || tests[weightings]->mark != mark;
    if (!is_last_of_mark) continue;
    TrendFit& trend = (result.fits[mark] = source.fit()).trend;
    for (auto* values : {&trend.mean, &trend.scale, &trend.residuals}) *values = pattern.in_given_order(*values);
  }
  return accepted;
}

void require_room_for_results(const PreparedPattern& pattern, const Result& result, const AnalysisRequest& request) {
  const Plan& plan = result.plan;
  // A library's caller gets a second copy of the permuted curves.
  const auto bytes_per_permutation = static_cast<double>(2 * sizeof(double) * result.tests.size() * plan.r_count);
  if (request.keep_permuted)
    require_memory(bytes_per_permutation * static_cast<double>(plan.test.permutations + 1),
                   "Lower permutations or r_count, or do without the permuted curves");
  // A fitted trend has a mean, a scale and a residual for each point.
  if (plan.null.model->tests_residuals)
    require_memory(static_cast<double>(3 * sizeof(double) * pattern.mark_count() * pattern.size()),
                   "Take fewer marks at a time");
}

/// Marks are taken some at a time, so that thousands of sparse marks never become whole columns all at once.
std::size_t marks_at_a_time(const PreparedPattern& pattern) {
  constexpr std::size_t kMostValues = 2'000'000;  // This many doubles take 16 MB.
  constexpr std::size_t kLeastMarks = 4;          // Marks that go through the pairs together share their shuffles.
  return std::max(kLeastMarks, kMostValues / pattern.size());
}

}  // namespace

void test_curves(const PreparedPattern& pattern, const FunctionPlan& function, const WeightedPairs& pairs,
                 std::span<MarkTest* const> tests, const AnalysisRequest& request, Result& result) {
  const Plan& plan = result.plan;
  if (!plan.has_marks()) {
    for (MarkTest* test : tests) test->envelope.observed = result.plain_behind(*test);
    return;
  }
  require_room_for_results(pattern, result, request);
  const RandomStream stream = request.permutation_stream.value_or(result.seed.stream.child("permutations"));
  const auto source = plan.null.model->make_source({pattern, plan, function, pairs, stream, request.may_share_sums});

  for (std::size_t first = 0, end = 0; first < tests.size(); first = end) {
    while (end < tests.size() && tests[end]->mark < tests[first]->mark + marks_at_a_time(pattern)) ++end;
    const auto curves = add_curves(*source, tests.subspan(first, end - first), pattern, result);
    test_in_stages(*source, curves, plan.test, request, [&](double share) {
      if (request.progress)
        request.progress(std::lerp(static_cast<double>(first), static_cast<double>(end), share) /
                         static_cast<double>(tests.size()));
    });
    source->clear();
  }
}

}  // namespace marklab
