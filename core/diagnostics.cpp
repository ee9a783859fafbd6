#include "core/diagnostics.hpp"

#include <fmt/core.h>

#include <boost/math/special_functions/beta.hpp>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/nulls/surface_fit.hpp"

namespace marklab {
namespace {

/// The share of the variance that a surface explains, or 0 unless its F test is significant at 1%.
double explained_share(const SurfaceFit& surface, std::vector<double>& values) {
  const double total = variance(values);
  const auto fitted = surface.fit(values);
  for (std::size_t k = 0; k < values.size(); ++k) values[k] -= fitted[k];
  const double used = surface.degrees_of_freedom();
  const double left = static_cast<double>(values.size()) - used;
  if (!(total > 0) || used < 1.5 || left < 5) return 0;
  const double share = std::clamp(1 - variance(values) / total, 0.0, 1.0);
  return boost::math::ibetac((used - 1) / 2, left / 2, share) < 0.01 ? share : 0;
}

std::size_t coincident_points(std::vector<Point> points) {
  std::sort(points.begin(), points.end());
  std::size_t count = 0;
  for (std::size_t k = 0; k < points.size(); ++k) {
    count += (k > 0 && points[k] == points[k - 1]) || (k + 1 < points.size() && points[k] == points[k + 1]) ? 1 : 0;
  }
  return count;
}

/// The share of the window that is farther from every point than twice their mean spacing.
double empty_share(const Pattern& pattern) {
  const PointTree tree(pattern.points);
  const double far = 2 * std::sqrt(pattern.window.area() / static_cast<double>(tree.size()));
  const Box& box = pattern.window.box();
  double inside = 0;
  double empty = 0;
  for (int k = 1; k < 100'000 && inside < 200; ++k) {
    // An evenly spread sequence, from the plastic number.
    const Point probe{box.x0 + std::fmod(k * 0.7548776662466927, 1) * box.width(),
                      box.y0 + std::fmod(k * 0.5698402909980532, 1) * box.height()};
    if (!pattern.window.contains(probe)) continue;
    ++inside;
    empty += length(tree.points()[tree.nearest(probe)] - probe) > far ? 1 : 0;
  }
  return empty / std::max(inside, 1.0);
}

void warn_of_means_near_zero(const Pattern& pattern, const Analysis& analysis, std::vector<std::string>& warnings) {
  std::size_t next_mark = 0;
  for (const MarkTest& test : analysis.tests) {
    const bool by_mean = test.statistic == "correlation" || test.statistic == "r-mark" || test.statistic == "beisbart";
    if (!by_mean || !test.failure.empty() || test.mark < next_mark) continue;
    next_mark = test.mark + 1;
    const Marks& marks = pattern.marks[test.mark];
    if (*std::min_element(marks.values.begin(), marks.values.end()) >= 0 ||
        square(mean(marks.values)) > 0.01 * variance(marks.values))
      continue;
    warnings.push_back(
        fmt::format("The mean of {} is near 0, and {} divides by it. The test holds, but shimatani gives a curve that "
                    "is easier to read.",
                    quote(marks.name), test.statistic));
  }
}

void warn_of_trend_fits(const Pattern& pattern, const Analysis& analysis, std::vector<std::string>& warnings) {
  for (std::size_t mark = 0; mark < analysis.trends.size(); ++mark) {
    const TrendFit& fit = analysis.trends[mark];
    if (fit.residuals.empty()) continue;
    const std::string name = quote(pattern.marks[mark].name);
    if (square(mean(fit.scale)) < 0.02 * variance(pattern.marks[mark].values)) {
      warnings.push_back(
          fmt::format("The trend explains over 98% of {}, so even a slight misfit can pass for interaction.", name));
    }
    const auto [least, most] = std::minmax_element(fit.scale.begin(), fit.scale.end());
    if (*most > 8 * *least) {
      warnings.push_back(fmt::format(
          "The spread of {} changes more than eightfold across the window, where the trend test can reject too "
          "often. Consider the marks' logarithms.",
          name));
    }
  }
}

}  // namespace

std::vector<TrendSign> trend_signs(const Pattern& pattern, const Settings& settings, const Analysis& analysis) {
  std::vector<TrendSign> signs;
  if (settings.null_model != NullModel::kLabelling) return signs;
  std::vector<SurfaceFit> surfaces;
  for (std::size_t mark = 0; mark < pattern.marks.size(); ++mark) {
    const bool rejected = std::any_of(analysis.tests.begin(), analysis.tests.end(), [&](const MarkTest& test) {
      return test.mark == mark && test.envelope.rejected;
    });
    if (!rejected || pattern.marks[mark].is_categorical()) continue;
    if (surfaces.empty()) {
      for (const std::size_t degree : {3, 2}) surfaces.push_back(SurfaceFit::polynomial(pattern.points, degree));
    }
    std::vector<double> values = pattern.marks[mark].values;
    TrendSign sign{.mark = mark, .plain_mean = mean(values)};
    double weighted = 0;
    double weights = 0;
    for (std::size_t k = 0; k < analysis.intensity.values.size(); ++k) {
      weighted += values[k] / analysis.intensity.values[k];
      weights += 1 / analysis.intensity.values[k];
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

std::vector<std::string> analysis_warnings(const Pattern& pattern, const Settings& settings, const Analysis& analysis) {
  std::vector<std::string> warnings;
  const std::size_t coincident = coincident_points(pattern.points);
  if (2 * coincident > pattern.points.size()) {
    warnings.push_back(fmt::format(
        "Most points coincide with another ({} of {}). If the table stacks censuses or plots, analyse one at a time.",
        coincident, pattern.points.size()));
  } else if (coincident > 0) {
    warnings.push_back(fmt::format("{} points coincide with another. They count as pairs at distance 0.", coincident));
  }
  if (const double empty = empty_share(pattern); empty > 0.75) {
    warnings.push_back(fmt::format(
        "The window is nearly empty: {:.0f}% of it is far from any point. Check it, and analyse separate plots apart.",
        100 * empty));
  } else if (pattern.points.size() >= 50 && signed_area(convex_hull(pattern.points)) < 0.55 * pattern.window.area()) {
    warnings.emplace_back(
        "The points span about half of the window or less. Check that it is where they were looked for.");
  }
  if (analysis.intensity.bandwidth.at_end_of_range) {
    warnings.push_back(fmt::format(
        "The intensity bandwidth {} is at the end of its search range. Check it, or set intensity_bandwidth.",
        rounded(analysis.intensity.bandwidth.value)));
  }
  if (analysis.effective_pairs < std::min(0.05 * static_cast<double>(analysis.pairs), 30.0)) {
    warnings.push_back(fmt::format(
        "A few pairs carry most of the weight: the {} pairs count as about {}. Isolated points do this; a wider "
        "intensity_bandwidth evens it out.",
        analysis.pairs, rounded(analysis.effective_pairs, 2)));
  }
  const auto marks = static_cast<double>(pattern.marks.size());
  if (settings.permutations > 0 && marks > settings.envelope.alpha * static_cast<double>(settings.permutations + 1)) {
    warnings.push_back(
        fmt::format("With {} marks, Holm's adjusted p-values can reach alpha only from {:.0f} permutations.", marks,
                    std::ceil(marks / settings.envelope.alpha) - 1));
  }
  if (settings.envelope.type == EnvelopeType::kRank && settings.permutations > 0 && settings.permutations < 2499) {
    warnings.emplace_back("The rank envelope has little power below 2499 permutations. Use more, or the erl envelope.");
  }
  warn_of_means_near_zero(pattern, analysis, warnings);
  warn_of_trend_fits(pattern, analysis, warnings);
  return warnings;
}

}  // namespace marklab
