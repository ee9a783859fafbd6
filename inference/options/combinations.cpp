#include "inference/options/options.hpp"

#include "core/base/error.hpp"
#include "core/envelope/envelope.hpp"
#include "core/statistics/combined_marks.hpp"
#include "inference/nulls/null_model.hpp"

namespace marklab {
namespace {

void check_combination(const Settings& settings) {
  const JointSettings& joint = settings.joint;
  if (!joint.at.empty() && joint.kind != Joint::kVector)
    fail("joint_at weighs the components of a curve. Set joint to vector");
  if (joint.pseudocount > 0 && joint.kind != Joint::kComposition)
    fail("pseudocount is for a composition. Set joint to composition");
  if (!joint.kind && settings.against.empty()) return;
  if (joint.kind && !settings.against.empty()) fail("give either joint or against, not both");
  const NullModel& null = null_model_of(settings);
  if (!(joint.kind ? null.supports.joint_marks : null.supports.two_marks))
    fail("the null model {} is not for {}. Use {}within:COLUMN", null.name, joint.kind ? "a joint mark" : "two marks",
         joint.kind ? "" : "autocorrelated or ");
  for (const Statistic& statistic : settings.statistics) require_combined_form(statistic);
}

void check_local(const Settings& settings) {
  if (!null_model_of(settings).supports.local_tests)
    fail("a local test keeps a point's mark and shuffles the others, so its null model is labelling or within:COLUMN");
  if (settings.function != Function::kMarkCorrelation) fail("a local test is of the function mark-correlation");
  if (settings.permutations == 0) fail("a local test needs permutations");
  if (settings.screen) fail("a local test has no stages. Leave out screen");
  for (const Statistic& statistic : settings.statistics) {
    if (!statistic.type->has_local_form)
      fail("{} has no local form. Use another, such as correlation, variogram, shimatani or equality",
           quote(statistic.name));
  }
}

}  // namespace

void check_settings(const Settings& settings) {
  check_combination(settings);
  if (settings.local) check_local(settings);
  if (settings.permutations > 0) require_enough_curves(settings.permutations + 1, settings.envelope.alpha);
  if (settings.envelope.r_min >= settings.pairs.r_max.value_or(kInfinity))
    fail("r_min must be below r_max, which is {}", settings.pairs.r_max.value_or(0));
  if (settings.function == Function::kPairCorrelation) {
    if (settings.pairs.smoothing == Smoothing::kCumulative)
      fail("the cumulative pair correlation is the function k-function");
    for (const Statistic& statistic : settings.statistics) {
      if (statistic.type->is_k_function)
        fail("{} is a K-function. For the pair correlation of two categories, use connection:A:B",
             quote(statistic.name));
    }
  }
  if (settings.normalisation == Normalisation::kGlobal && settings.intensity.method != IntensityMethod::kKernel)
    fail("the global normalisation makes its own kernel estimate of the intensity. Leave out one of the two");
  const NullModel& null = null_model_of(settings);
  for (const Statistic& statistic : settings.statistics) {
    if (null.require_statistic != nullptr && settings.against.empty()) null.require_statistic(statistic);
  }
  if (!null.tests_residuals) {
    if (settings.trend.family) fail("trend_marks is for the trend test. Set null_model to trend");
    return;
  }
  // Either would otherwise be ignored without a word.
  if (settings.trend.basis == TrendBasis::kSpline && settings.trend.degree != TrendSettings().degree) {
    fail("trend_degree is for the polynomial. Set trend_fit to polynomial, or use trend_scale for the spline");
  }
  if (settings.trend.basis == TrendBasis::kPolynomial && settings.trend.scale) {
    fail("trend_scale is for the spline. Set trend_fit to spline, or use trend_degree for the polynomial");
  }
}

}  // namespace marklab
