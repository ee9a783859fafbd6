#include "inference/diagnostics.hpp"

#include <boost/math/special_functions/beta.hpp>

#include "core/choices.hpp"
#include "inference/local/discoveries.hpp"
#include "simulate/fitted/surface_fit.hpp"

namespace marklab {
namespace {

/// The share of the variance that a surface explains, or 0 unless that is at least 1% and significant at 1%.
double explained_share(const SurfaceFit& surface, std::vector<double>& values) {
  const double total = variance(values);
  const auto fitted = surface.fit(values);
  for (std::size_t k = 0; k < values.size(); ++k) values[k] -= fitted[k];
  const double used = surface.degrees_of_freedom();
  const double left = static_cast<double>(values.size()) - used;
  if (!(total > 0) || used < 1.5 || left < 5) return 0;
  const double share = std::clamp(1 - variance(values) / total, 0.0, 1.0);
  return share >= 0.01 && boost::math::ibetac((used - 1) / 2, left / 2, share) < 0.01 ? share : 0;
}

std::size_t coincident_points(std::vector<Point> points) {
  std::sort(points.begin(), points.end());
  std::size_t count = 0;
  for (std::size_t k = 0; k < points.size(); ++k) {
    count += (k > 0 && points[k] == points[k - 1]) || (k + 1 < points.size() && points[k] == points[k + 1]) ? 1 : 0;
  }
  return count;
}

void doubt_means_near_zero(const Pattern& pattern, const Result& result, std::vector<Doubt>& doubts) {
  std::size_t next_mark = 0;
  for (const MarkTest& test : result.tests) {
    if (test.is_of_points_alone() || !test.statistic.type->divides_by_mean || !test.failure.empty() ||
        test.mark < next_mark || !pattern.marks[test.mark].components.empty())
      continue;
    next_mark = test.mark + 1;
    const auto values = pattern.marks[test.mark].all_values();
    if (*std::min_element(values.begin(), values.end()) < 0 && square(mean(values)) <= 0.01 * variance(values)) {
      doubts.emplace_back(doubt::MeanNearZero{test.mark, test.statistic.name});
    }
  }
}

bool has_common_value(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  for (std::size_t first = 0, last = values.size() * 3 / 10; last < values.size(); ++first, ++last) {
    if (values[first] == values[last]) return true;
  }
  return false;
}

/// Shuffling takes each mark's own pattern away, so two marks that both have one seem related.
void doubt_smooth_pairs(const Pattern& pattern, const Plan& plan, std::vector<Doubt>& doubts) {
  if (!plan.has_two_marks || plan.test.permutations == 0 || plan.purpose == Purpose::kLocalTest ||
      !plan.null.model->ignores_trends)
    return;
  constexpr std::size_t kNear = 4;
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
    return sum > 2.5 * std::sqrt(squares);
  };
  for (std::size_t mark = 0; mark < pattern.marks.size(); ++mark) {
    const Marks& marks = pattern.marks[mark];
    if (marks.against.empty() || !is_smooth(marks) || !is_smooth(marks.against[0])) continue;
    doubts.emplace_back(doubt::BothSmooth{mark});
  }
}

void doubt_fits(const Pattern& pattern, const Result& result, std::vector<Doubt>& doubts) {
  for (std::size_t mark = 0; mark < result.fits.size(); ++mark) {
    const auto& [fit, family, is_abrupt, field, first_field, link] = result.fits[mark];
    if (is_abrupt) doubts.emplace_back(doubt::AbruptTrend{mark});
    if (field && field->smoothness > 1 && field->share > 0.95 &&
        field->range > 0.3 * pattern.space->box().longer_side())
      doubts.emplace_back(doubt::VerySmoothField{mark});
    if (family != MarkFamily::kContinuous) continue;
    const auto values = pattern.marks[mark].all_values();
    if (has_common_value(values)) doubts.emplace_back(doubt::OneCommonValue{mark});
    if (square(mean(fit.scale)) < 0.02 * variance(values)) doubts.emplace_back(doubt::TrendExplainsAll{mark});
    const auto [least, most] = std::minmax_element(fit.scale.begin(), fit.scale.end());
    if (*most > 8 * *least) doubts.emplace_back(doubt::SpreadChangesMuch{mark});
  }
}

std::vector<TrendSign> trend_signs(const Pattern& pattern, const Result& result) {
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
      for (const std::size_t degree : {3, 2}) surfaces.push_back(SurfaceFit::polynomial(pattern.points, degree));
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

std::vector<Doubt> doubts_about(const Pattern& pattern, const Result& result) {
  const Plan& plan = result.plan;
  std::vector<Doubt> doubts;
  const auto doubt_if = [&](bool holds, Doubt doubt) {
    if (holds) doubts.push_back(std::move(doubt));
  };
  const std::size_t coincident = coincident_points(pattern.points);
  doubt_if(coincident > 0, doubt::CoincidentPoints{coincident, pattern.points.size()});
  const Coverage coverage = pattern.space->coverage(pattern.points);
  doubt_if(coverage.empty > 0.75, doubt::EmptySpace{coverage.empty});
  doubt_if(coverage.empty <= 0.75 && pattern.points.size() >= 50 && coverage.spanned < 0.55, doubt::UnspannedSpace());
  doubt_if(result.intensity.bandwidth.at_end_of_range, doubt::BandwidthAtEnd{result.intensity.bandwidth.value});
  const double bandwidth = result.intensity.bandwidth.value;
  if (!std::isnan(bandwidth) && std::get<KernelIntensity>(*plan.intensity).bandwidth.rule == BandwidthRule::kGiven) {
    const double spacing = quantile(PointTree(pattern.points).neighbour_distances(), 0.25);
    doubt_if(spacing > 3 * bandwidth, doubt::BandwidthReachesNoNeighbour{bandwidth, spacing});
  }
  doubt_if(result.main_estimate().effective_pairs < std::min(0.05 * static_cast<double>(result.pairs), 30.0),
           doubt::FewPairsCount{result.pairs, result.main_estimate().effective_pairs});
  if (plan.test.permutations > 0) {
    const double needed = static_cast<double>(pattern.marks.size()) / plan.test.envelope.alpha;
    doubt_if(plan.purpose != Purpose::kLocalTest && !plan.test.is_screen &&
                 needed > static_cast<double>(plan.test.permutations + 1),
             doubt::TooFewForHolm{pattern.marks.size(), std::ceil(needed) - 1});
    const std::size_t advised = entry_named(envelope_types(), plan.test.envelope.type).advised_permutations;
    doubt_if(plan.test.permutations < advised, doubt::TooFewForEnvelope{advised});
  }
  doubt_means_near_zero(pattern, result, doubts);
  doubt_smooth_pairs(pattern, plan, doubts);
  doubt_fits(pattern, result, doubts);
  return doubts;
}

}  // namespace

void add_doubts(const Pattern& pattern, Result& result) {
  if (result.plan.is_tested()) result.trend_signs = trend_signs(pattern, result);
  result.doubts = doubts_about(pattern, result);
  for (std::size_t k = 0; k < result.tests.size(); k += result.plan.weightings.size()) {
    if (!result.tests[k].failure.empty()) result.doubts.emplace_back(doubt::FailedTest{k});
  }
  if (result.plan.purpose == Purpose::kLocalTest) add_local_doubts(result);
}

}  // namespace marklab
