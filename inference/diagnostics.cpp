#include "inference/diagnostics.hpp"

#include <algorithm>
#include <boost/math/special_functions/beta.hpp>
#include <cmath>

#include "core/choices.hpp"
#include "inference/holes.hpp"
#include "inference/local/discoveries.hpp"
#include "simulate/fitted/surface_fit.hpp"

namespace marklab {
namespace {

// The thresholds in this file decide only whether a user is warned. The warnings in present/words/doubts.cpp quote some
// of them, so the two files must change together.

/// Returns the share of the variance that a surface explains, or 0 if that share is slight or could be chance. The
/// values are replaced by their residuals.
double explained_share(const SurfaceFit& surface, std::vector<double>& values) {
  // The level keeps chance from being reported as a trend. Among very many points even a negligible trend is
  // significant, so the share has a limit too.
  constexpr double kLevel = 0.01;
  constexpr double kLeastShare = 0.01;
  // The F test needs a surface that is more than a constant, and a few degrees of freedom for the residuals.
  constexpr double kLeastFreedomUsed = 1.5;
  constexpr double kLeastFreedomLeft = 5;
  const double total = variance(values);
  const auto fitted = surface.fit(values);
  for (std::size_t k = 0; k < values.size(); ++k) values[k] -= fitted[k];
  const double used = surface.degrees_of_freedom();
  const double left = static_cast<double>(values.size()) - used;
  if (!(total > 0) || used < kLeastFreedomUsed || left < kLeastFreedomLeft) return 0;
  const double share = std::clamp(1 - variance(values) / total, 0.0, 1.0);
  return share >= kLeastShare && boost::math::ibetac((used - 1) / 2, left / 2, share) < kLevel ? share : 0;
}

/// Returns the step that one coordinate was rounded to, or 0. That is the least gap between its values, if nearly all
/// gaps are multiples of it. A few values may have been measured more finely.
double rounding_step(const std::vector<Point>& points, std::size_t axis) {
  constexpr double kShareOfFinerGaps = 0.1;
  constexpr double kMostMisfit = 1e-3;
  std::vector<double> values(points.size());
  std::transform(points.begin(), points.end(), values.begin(), [&](Point point) { return point[axis]; });
  std::sort(values.begin(), values.end());
  std::vector<double> gaps;
  for (std::size_t k = 1; k < values.size(); ++k) {
    if (values[k] > values[k - 1]) gaps.push_back(values[k] - values[k - 1]);
  }
  // Without repeated values, the rounding is too fine to matter.
  if (gaps.empty() || gaps.size() + 1 == values.size()) return 0;
  std::sort(gaps.begin(), gaps.end());
  const auto finer = static_cast<std::ptrdiff_t>(kShareOfFinerGaps * static_cast<double>(gaps.size()));
  const double step = gaps[finer];
  const auto misfits = std::count_if(
      gaps.begin(), gaps.end(), [&](double gap) { return std::abs(std::remainder(gap, step)) > kMostMisfit * step; });
  return misfits <= 2 * finer ? step : 0;
}

/// Rounding makes a curve swing to both sides within a step or two, so it cannot explain a longer departure.
bool rejects_only_briefly(const Result& result, double step) {
  constexpr double kLongestInSteps = 2;
  bool rejects = false;
  for (const MarkTest& test : result.tests) {
    rejects = rejects || test.envelope.rejected;
    for (const Departure& run : test.envelope.departures) {
      if (result.r[run.last] - result.r[run.first] > kLongestInSteps * step) return false;
    }
  }
  return rejects;
}

/// Rounded points have pairs at only some distances, which the points of a null model do not.
void doubt_rounding(const Pattern& pattern, const Result& result, std::vector<Doubt>& doubts) {
  // The harm grows with the number of pairs that random points would have at each possible step between two of them.
  // results/point-limits has the test's level on either side of this number.
  constexpr double kMostPairsAtOneStep = 0.3;
  const SpaceKind& kind = pattern.space->kind();
  if (!result.plan.is_of_points() || !result.plan.is_tested() || !kind.has_straight_distances()) return;
  double pairs = square(static_cast<double>(pattern.points.size())) / 2 / pattern.space->size();
  for (std::size_t axis = 0; axis < kind.axes; ++axis) pairs *= rounding_step(pattern.points, axis);
  const double step = rounding_step(pattern.points, 0);
  if (pairs > kMostPairsAtOneStep && rejects_only_briefly(result, step))
    doubts.emplace_back(doubt::RoundedCoordinates{step});
}

void doubt_means_near_zero(const Pattern& pattern, const Result& result, std::vector<Doubt>& doubts) {
  // A mean within a tenth of a standard deviation of 0 magnifies the curve so much that its values say little.
  constexpr double kMostSquaredMeanInVariances = 0.01;
  std::size_t next_mark = 0;
  for (const MarkTest& test : result.tests) {
    if (test.is_of_points_alone() || !test.statistic.type->divides_by_mean || !test.failure.empty() ||
        test.mark < next_mark || !pattern.marks[test.mark].components.empty())
      continue;
    next_mark = test.mark + 1;
    const auto values = pattern.marks[test.mark].all_values();
    if (*std::min_element(values.begin(), values.end()) < 0 &&
        square(mean(values)) <= kMostSquaredMeanInVariances * variance(values)) {
      doubts.emplace_back(doubt::MeanNearZero{test.mark, test.statistic.name});
    }
  }
}

/// Whether so many values are the same that the mark is hardly continuous, as with scaled counts that are often 0.
bool has_common_value(std::vector<double> values) {
  constexpr std::size_t kCommonTenths = 3;  // A value is common if more than this many tenths of the points have it.
  std::sort(values.begin(), values.end());
  for (std::size_t first = 0, last = values.size() * kCommonTenths / 10; last < values.size(); ++first, ++last) {
    if (values[first] == values[last]) return true;
  }
  return false;
}

/// Shuffling takes each mark's own pattern away, so two marks that are both autocorrelated seem related.
void doubt_smooth_pairs(const Pattern& pattern, const Plan& plan, std::vector<Doubt>& doubts) {
  if (!plan.has_two_marks || plan.test.permutations == 0 || plan.purpose == Purpose::kLocalTest ||
      !plan.null.model->ignores_trends)
    return;
  // A mark counts as smooth if the products of its deviations at each point and at a few near neighbours sum to more
  // than this many standard errors. Independent marks do so less than 1% of the time. Farther neighbours would dilute
  // the likeness at short distances.
  constexpr std::size_t kNear = 4;
  constexpr double kLeastStandardErrors = 2.5;
  const Conditioning near(pattern.points);
  const auto is_smooth = [&](const Marks& marks) {
    if (!marks.problem.empty() || marks.is_categorical()) return false;
    const double centre = mean(marks.values);
    double sum = 0;
    double squares = 0;
    for (std::size_t step = kNear; step < near.size(); ++step) {
      for (const std::uint32_t other : near.neighbours(step).first(kNear)) {
        const double product =
            (marks.values[near.order()[step]] - centre) * (marks.values[near.order()[other]] - centre);
        sum += product;
        squares += square(product);
      }
    }
    return sum > kLeastStandardErrors * std::sqrt(squares);
  };
  for (std::size_t mark = 0; mark < pattern.marks.size(); ++mark) {
    const Marks& marks = pattern.marks[mark];
    if (marks.against.empty() || !is_smooth(marks) || !is_smooth(marks.against[0])) continue;
    doubts.emplace_back(doubt::BothSmooth{mark});
  }
}

void doubt_fits(const Pattern& pattern, const Result& result, std::vector<Doubt>& doubts) {
  // A field cannot be told from a trend if it is smoother than the roughest model (0.5), has almost no noise, and has
  // so long a range that the space holds only about three patches across.
  constexpr double kLeastSmoothness = 1;
  constexpr double kLeastSmoothShare = 0.95;
  constexpr double kLeastRangeInSides = 0.3;
  // If the trend leaves less than this share of the variance, even a slight misfit can pass for interaction.
  constexpr double kLeastShareLeft = 0.02;
  // If the fitted spread changes by more than this factor across the space, the trend test can reject too often.
  constexpr double kMostRatioOfSpreads = 8;
  for (std::size_t mark = 0; mark < result.fits.size(); ++mark) {
    const auto& [fit, family, is_abrupt, field, first_field, link] = result.fits[mark];
    if (is_abrupt) doubts.emplace_back(doubt::AbruptTrend{mark});
    if (field && field->smoothness > kLeastSmoothness && field->share > kLeastSmoothShare &&
        field->range > kLeastRangeInSides * pattern.space->box().longer_side())
      doubts.emplace_back(doubt::VerySmoothField{mark});
    if (family != MarkFamily::kContinuous) continue;
    const auto values = pattern.marks[mark].all_values();
    if (has_common_value(values)) doubts.emplace_back(doubt::OneCommonValue{mark});
    if (square(mean(fit.scale)) < kLeastShareLeft * variance(values))
      doubts.emplace_back(doubt::TrendExplainsAll{mark});
    const auto [least, most] = std::minmax_element(fit.scale.begin(), fit.scale.end());
    if (*most > kMostRatioOfSpreads * *least) doubts.emplace_back(doubt::SpreadChangesMuch{mark});
  }
}

/// Looks for a trend in each mark that holds numbers and whose test has rejected.
std::vector<TrendSign> trend_signs(const Pattern& pattern, const Result& result) {
  // Surfaces of these low degrees follow a change across the whole space, but not small patches.
  constexpr std::size_t kDegreeOfMean = 3;
  constexpr std::size_t kDegreeOfSpread = 2;
  std::vector<TrendSign> signs;
  if (!result.plan.null.model->ignores_trends) return signs;
  std::vector<bool> rejected(pattern.marks.size());
  for (const MarkTest& test : result.tests) {
    if (result.plan.test.is_screen ? test.p_fdr <= result.plan.test.envelope.alpha : test.envelope.rejected)
      rejected[test.mark] = true;
  }
  std::vector<SurfaceFit> surfaces;
  for (std::size_t mark = 0; mark < pattern.marks.size(); ++mark) {
    if (!rejected[mark] || pattern.marks[mark].is_categorical() || pattern.marks[mark].is_combined()) continue;
    if (surfaces.empty()) {
      for (const std::size_t degree : {kDegreeOfMean, kDegreeOfSpread})
        surfaces.push_back(SurfaceFit::polynomial(pattern.points, degree));
    }
    std::vector<double> values = pattern.marks[mark].all_values();
    TrendSign sign{.mark = mark, .plain_mean = mean(values)};
    double weighted = 0;
    double weights = 0;
    for (std::size_t k = 0; k < result.intensity.values.size(); ++k) {
      weighted += values[k] / result.intensity.values[k];
      weights += 1 / result.intensity.values[k];
    }
    sign.weighted_mean = weights > 0 ? weighted / weights : kNaN;
    for (double& value : values) value -= sign.plain_mean;
    sign.mean_share = explained_share(surfaces[0], values);
    for (double& residual : values) residual = std::abs(residual);
    sign.spread_changes = explained_share(surfaces[1], values) > 0;
    if (sign.mean_share > 0 || sign.spread_changes) signs.push_back(sign);
  }
  return signs;
}

/// The search for a bandwidth starts at the least distance between two points. Among regular points that is about their
/// spacing, and a kernel so wide already gives the flat intensity that they have.
bool is_step_of_lattice(double bandwidth, const Pattern& pattern) {
  constexpr double kMostRatio = 2;
  const double spacing = quantile(PointTree(pattern.points).neighbour_distances(), 0.5);
  return bandwidth <= kMostRatio * spacing && spacing <= kMostRatio * bandwidth;
}

std::vector<Doubt> doubts_about(const Pattern& pattern, bool has_fitted_space, const Result& result) {
  // Clustered points leave much of a space empty too, so only a larger share than this suggests a wrong window.
  constexpr double kMostEmptyShare = 0.75;
  // Points that span about half of the space or less suggest a wrong window, unless they are so few that this
  // could be chance.
  constexpr double kLeastSpannedShare = 0.55;
  constexpr std::size_t kLeastPointsToSpan = 50;
  // At three bandwidths a kernel has fallen to 1%. If no more than a quarter of the points have a neighbour that near,
  // the estimate at most points is only their own kernel.
  constexpr double kKernelReachInBandwidths = 3;
  constexpr double kLeastShareWithNeighbour = 0.25;
  // The weights are too uneven if the effective pairs are both a small share of all pairs, and few in number.
  constexpr double kLeastEffectiveShare = 0.05;
  constexpr double kEnoughEffectivePairs = 30;

  const Plan& plan = result.plan;
  std::vector<Doubt> doubts;
  const auto doubt_if = [&](bool holds, Doubt doubt) {
    if (holds) doubts.push_back(std::move(doubt));
  };
  const std::size_t coincident = coincident_points(pattern.points);
  doubt_if(coincident > 0, doubt::CoincidentPoints{coincident, pattern.points.size()});
  const Coverage coverage = pattern.space->coverage(pattern.points);
  doubt_if(coverage.empty > kMostEmptyShare, doubt::EmptySpace{coverage.empty});
  doubt_if(coverage.empty <= kMostEmptyShare && pattern.points.size() >= kLeastPointsToSpan &&
               coverage.spanned < kLeastSpannedShare,
           doubt::UnspannedSpace());
  if (has_fitted_space && coverage.empty <= kMostEmptyShare) {
    if (const auto holes = doubt_about_holes({&pattern, 1}, plan)) doubts.emplace_back(*holes);
  }
  doubt_if(result.intensity.bandwidth.at_end_of_range && !is_step_of_lattice(result.intensity.bandwidth.value, pattern),
           doubt::BandwidthAtEnd{result.intensity.bandwidth.value});
  const double bandwidth = result.intensity.bandwidth.value;
  if (!std::isnan(bandwidth) && std::get<KernelIntensity>(*plan.intensity).bandwidth.rule == BandwidthRule::kGiven) {
    const double spacing = quantile(PointTree(pattern.points).neighbour_distances(), kLeastShareWithNeighbour);
    doubt_if(spacing > kKernelReachInBandwidths * bandwidth, doubt::BandwidthReachesNoNeighbour{bandwidth, spacing});
  }
  const double enough_pairs = std::min(kLeastEffectiveShare * static_cast<double>(result.pairs), kEnoughEffectivePairs);
  doubt_if(result.main_estimate().effective_pairs < enough_pairs,
           doubt::FewPairsCount{result.pairs, result.main_estimate().effective_pairs});
  if (plan.test.permutations > 0) {
    const double needed = static_cast<double>(pattern.marks.size()) / plan.test.envelope.alpha;
    doubt_if(plan.purpose != Purpose::kLocalTest && !plan.test.is_screen &&
                 needed > static_cast<double>(plan.test.permutations + 1),
             doubt::TooFewForHolm{pattern.marks.size(), std::ceil(needed) - 1});
    const std::size_t advised = entry_named(envelope_types(), plan.test.envelope.type).advised_permutations;
    doubt_if(plan.test.permutations < advised, doubt::TooFewForEnvelope{advised});
  }
  doubt_if(has_fitted_space && plan.test.second_stage > 0, doubt::ClustersInFittedSpace());
  doubt_if(result.model.end != FitEnd::kWithinLimits, doubt::ClusterFitAtLimit());
  doubt_if(result.model.is_too_fine, doubt::ClustersTooFine());
  doubt_if(result.model.cannot_reject, doubt::SecondStageCannotReject());
  doubt_rounding(pattern, result, doubts);
  doubt_means_near_zero(pattern, result, doubts);
  doubt_smooth_pairs(pattern, plan, doubts);
  doubt_fits(pattern, result, doubts);
  return doubts;
}

}  // namespace

std::size_t coincident_points(std::vector<Point> points) {
  std::sort(points.begin(), points.end());
  std::size_t count = 0;
  for (std::size_t k = 0; k < points.size(); ++k) {
    count += (k > 0 && points[k] == points[k - 1]) || (k + 1 < points.size() && points[k] == points[k + 1]) ? 1 : 0;
  }
  return count;
}

void add_doubts(const Pattern& pattern, bool has_fitted_space, Result& result) {
  if (result.plan.is_tested()) result.trend_signs = trend_signs(pattern, result);
  result.doubts = doubts_about(pattern, has_fitted_space, result);
  for (std::size_t k = 0; k < result.tests.size(); k += result.plan.weightings.size()) {
    if (!result.tests[k].failure.empty()) result.doubts.emplace_back(doubt::FailedTest{k});
  }
  if (result.plan.purpose == Purpose::kLocalTest) add_local_doubts(result);
}

}  // namespace marklab
