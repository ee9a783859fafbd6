#include "inference/points/point_analysis.hpp"

#include <atomic>

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/stage_timer.hpp"
#include "core/points/k_function.hpp"
#include "core/space/tolerances.hpp"
#include "inference/nulls/point_null.hpp"
#include "inference/points/joined_curves.hpp"

namespace marklab {
namespace {

/// A task draws this many null patterns, whose values fill one cache line in each row of the curves.
constexpr std::size_t kPatternsPerTask = 16;

/// Calls `attempt` with one child of the stream after another, until it succeeds. The observed pattern is known to have
/// its curves and its fit, so null patterns that lack them are not like it, and are drawn again.
template <class Attempt>
auto first_success(const RandomStream& stream, const Attempt& attempt) {
  // Even if only one pattern in ten succeeds, all these tries fail less than once in a billion times.
  constexpr std::size_t kMostTries = 200;
  for (std::size_t tries = 1;; ++tries) {
    try {
      return attempt(stream.child(tries));
    } catch (const Untestable& error) {
      if (tries == kMostTries)
        fail<Untestable>("the null model hardly ever draws a pattern that can be analysed: {}", error.what());
    }
  }
}

/// Ranks a p-value of the first stage among those of the second, which must be sorted.
double two_stage_p_value(double first_stage, const std::vector<double>& others) {
  const auto as_extreme = 1 + (std::upper_bound(others.begin(), others.end(), first_stage) - others.begin());
  return static_cast<double>(as_extreme) / static_cast<double>(others.size() + 1);
}

class PointTests {
 public:
  PointTests(const PreparedPattern& pattern, const PointCurves& curves, const AnalysisRequest& request, Result& result)
      : pattern_(pattern), curves_(curves), request_(request), plan_(result.plan), result_(result) {
    curves.require_intensity_anywhere();
    if (const auto& intensity = plan_.null.surface) {
      if (!has_surface(pattern.given(), *intensity)) {
        fail(
            "the null model {} draws new points, and the intensity is given only at the observed ones. Give it as a "
            "raster, or fit it with {}",
            plan_.null.model->name, spelt("intensity", "model:TERMS"));
      }
      surfaces_.emplace(pattern.given(), *intensity);
    }
    // The tested rows are copied, and a library's caller gets two copies of the null curves in double precision.
    const std::size_t bytes_per_value = 2 * sizeof(float) * (plan_.test.second_stage > 0 ? current_threads() + 1 : 1) +
                                        (request.keep_permuted ? 2 * sizeof(double) : 0);
    require_memory(static_cast<double>(bytes_per_value * result.tests.size() * plan_.r_count * plan_.test.permutations),
                   "Lower permutations or r_count");
  }

  void run(const RandomStream& stream) {
    const PointSample sample = sample_of(pattern_.points());
    const FittedPoints model =
        plan_.null.model->has_two_stages ? plan_.null.model->fit_points(sample) : fit_within_edge(sample);
    record_fit(sample, model);
    const std::vector<JoinedCurves> joined = simulate(curves_.observed(), model, stream.child("first stage"));
    std::vector<std::vector<double>> others(plan_.test.second_stage);
    parallel_for(others.size(), [&](std::size_t k) {
      others[k] = first_success(stream.child("second stage").child(k),
                                [&](const RandomStream& own) { return p_values_of_new_pattern(model, own); });
    });
    for (std::size_t weighting = 0; weighting < joined.size(); ++weighting) {
      std::vector<double> p_values(others.size());
      std::transform(others.begin(), others.end(), p_values.begin(), [&](const auto& each) { return each[weighting]; });
      judge(joined[weighting], weighting, std::move(p_values));
    }
  }

 private:
  [[nodiscard]] PointSample sample_of(std::span<const Point> points) const {
    return {pattern_.space(), points, surfaces_ ? surfaces_->fit(points) : nullptr};
  }

  /// A bounding box or a hull passes through some of the points, and no simulated point would lie there. Given those
  /// points, independent others are spread over the inside just as the model says. So keeping them makes the test
  /// exact.
  FittedPoints fit_within_edge(PointSample sample) {
    const Space& space = sample.space;
    if (!space.kind().has_straight_distances()) return plan_.null.model->fit_points(sample);
    const double slack = rounding_slack(space.box().longer_side(), space.box().centre());
    std::vector<Point> on_edge;
    std::vector<Point> inside;
    for (const Point point : sample.points)
      (space.edge_distance(point, 2 * slack) <= slack ? on_edge : inside).push_back(point);
    result_.model.points_on_edge = on_edge.size();
    sample.points = inside;
    FittedPoints model = plan_.null.model->fit_points(sample);
    model.draw = [draw_inside = std::move(model.draw), on_edge](const RandomStream& stream) {
      std::vector<Point> points = draw_inside(stream);
      points.insert(points.end(), on_edge.begin(), on_edge.end());
      return points;
    };
    return model;
  }

  void record_fit(const PointSample& sample, const FittedPoints& model) {
    ModelFit& fit = result_.model;
    fit.parameters = model.parameters;
    fit.is_too_fine = model.is_too_fine;
    fit.end = model.end;
    if (sample.surface) {
      fit.coefficients = sample.surface->coefficients;
    } else if (fit.coefficients.empty() && !model.parameters.empty()) {
      fit.coefficients = {std::log(static_cast<double>(sample.points.size()) / sample.space.size())};
    }
  }

  /// Returns, for each weighting, these curves together with those of the model's null patterns.
  std::vector<JoinedCurves> simulate(const PointCurveList& observed, const FittedPoints& model,
                                     const RandomStream& stream) {
    const std::size_t patterns = plan_.test.permutations + 1;
    std::vector<JoinedCurves> joined;
    while (joined.size() < plan_.weightings.size()) joined.emplace_back(plan_, pattern_.r(), joined.size(), patterns);
    const auto curves_of_new_pattern = [&](const RandomStream& own) {
      return curves_.of(draw(model, own.child("points")), own);
    };
    parallel_batches(patterns, kPatternsPerTask, [&](std::size_t k) {
      const PointCurveList curves = k == 0 ? observed : first_success(stream.child(k), curves_of_new_pattern);
      for (JoinedCurves& each : joined) each.store(k, curves);
      const auto share = static_cast<double>(++done_) / static_cast<double>(patterns * (plan_.test.second_stage + 1));
      if (request_.progress) request_.progress(std::min(share, 1.0));
    });
    return joined;
  }

  static std::vector<Point> draw(const FittedPoints& model, const RandomStream& stream) {
    const StageTimer timer(Stage::kSimulate);
    return model.draw(stream);
  }

  /// Draws a pattern from the data's model, and tests it against a fit of its own. Returns a p-value for each
  /// weighting.
  std::vector<double> p_values_of_new_pattern(const FittedPoints& model, const RandomStream& stream) {
    const std::vector<Point> points = draw(model, stream.child("points"));
    const FittedPoints own = plan_.null.model->fit_points(sample_of(points));
    EnvelopePlan without_band = plan_.test.envelope;
    without_band.allowance = 0;
    std::vector<double> p_values;
    for (const JoinedCurves& joined : simulate(curves_.of(points, stream), own, stream.child("first stage")))
      p_values.push_back(joined.test(without_band, /*always_band=*/false)[0].p_value);
    return p_values;
  }

  /// Completes the tests of one weighting. `others` are the p-values of the second stage, if there is one.
  void judge(const JoinedCurves& joined, std::size_t weighting, std::vector<double> others) {
    EnvelopePlan envelope = plan_.test.envelope;
    const std::size_t permutations = plan_.test.permutations;
    std::sort(others.begin(), others.end());
    if (!others.empty()) {
      // The test rejects if the plain p-value is below this one, so the band is drawn for just that level.
      const double critical = others[allowance_at(others.size() + 1, envelope.alpha) - 1];
      envelope.allowance = std::lround(critical * static_cast<double>(permutations + 1)) - 1;
      result_.model.cannot_reject = result_.model.cannot_reject || envelope.allowance == 0U;
    }
    std::vector<Envelope> parts = joined.test(envelope, request_.detail != Detail::kObserved);
    for (std::size_t curve = 0; curve < parts.size(); ++curve) {
      const std::size_t index = curve * plan_.weightings.size() + weighting;
      MarkTest& test = result_.tests[index];
      test.envelope = std::move(parts[curve]);
      test.envelope.observed = curves_.observed()[index];
      double& p_value = test.envelope.p_value;
      if (!others.empty()) {
        p_value = two_stage_p_value(p_value, others);
        test.least_two_stage_p = two_stage_p_value(1 / static_cast<double>(permutations + 1), others);
      }
      test.p_holm = test.p_fdr = p_value;
      test.permutations_run = permutations;
      for (std::size_t k = 1; request_.keep_permuted && k <= permutations; ++k)
        test.permuted.push_back(joined.curve_of(k, curve));
    }
  }

  const PreparedPattern& pattern_;
  const PointCurves& curves_;
  const AnalysisRequest& request_;
  const Plan& plan_;
  Result& result_;
  std::optional<SurfaceSource> surfaces_;
  std::atomic<std::size_t> done_ = 0;
};

}  // namespace

Result analyse_points(const Pattern& pattern, const Plan& plan, const Seed& seed, const AnalysisRequest& request) {
  const PreparedPattern prepared(pattern, plan, seed.stream);
  Result result = prepared.begin_result(seed);
  const PointCurves curves(prepared, plan, seed.stream);
  result.pairs = std::llround(
      weights_within(prepared.space(), prepared.points(), {}, DistanceSteps(result.r), Correction::kNone).back() / 2);
  for (std::size_t k = 0; k < plan.functions.size(); ++k)
    result.estimates.push_back({.smoothing_bandwidth = curves.smoothing_bandwidth(k)});
  for (std::size_t k = 0; k < result.tests.size(); ++k) {
    const std::vector<double>& observed = result.tests[k].envelope.observed = curves.observed()[k];
    FunctionEstimate& estimate = result.estimates[plan.curves[k / plan.weightings.size()].function];
    estimate.plain.push_back(observed);
    estimate.undefined_distances =
        std::count_if(observed.begin(), observed.end(), [](double v) { return std::isnan(v); });
  }
  if (plan.is_tested())
    PointTests(prepared, curves, request, result)
        .run(request.permutation_stream.value_or(seed.stream.child("patterns")));
  return result;
}

}  // namespace marklab
