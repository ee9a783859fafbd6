#include "simulate/fitted/discrete_trend.hpp"

#include <numeric>

#include "core/base/error.hpp"
#include "core/base/memory.hpp"
#include "core/base/random.hpp"
#include "simulate/fitted/lane_tables.hpp"
#include "simulate/fitted/mean_fit.hpp"

namespace marklab {
namespace {

/// A numeric mark with at most this many values, such as a grade, is taken as categories.
constexpr std::size_t kMostNumberedLevels = 6;

/// Each category needs a fitted surface and a curve of its own, so their number is limited.
constexpr std::size_t kMostTrendCategories = 200;

/// A count's distribution function is summed from 0 upwards for each block of lanes, which is too slow for larger
/// counts.
constexpr double kLargestCount = 50'000;

/// Quantiles are capped at a value that single precision can still tell from 1.
constexpr double kLastQuantile = 1 - 1e-6;

/// Whole numbers are taken as counts if at least this share of them is at most this value. Larger counts are near
/// enough to continuous.
constexpr double kShareOfLowCounts = 0.1;
constexpr double kLowCount = 5;

/// A value is rare if fewer than one in this many points have it. A rare value suggests the tail of a count.
constexpr int kPointsPerRareValue = 20;

/// A category's fitted chance is raised to the smaller of this floor and its overall share divided by the second
/// number, so that no category is impossible anywhere.
constexpr double kChanceFloor = 0.01;
constexpr double kShareToFloorRatio = 10;

/// A trend is abrupt if a category is all but absent at a fifth of the points, and all but certain at another fifth.
constexpr double kAbruptLowQuantile = 0.2;
constexpr double kAbruptHighQuantile = 0.8;
constexpr double kAlmostAbsent = 0.02;
constexpr double kAlmostCertain = 0.98;

/// Residuals with less variance than this would be mostly rounding error in single precision.
constexpr double kLeastResidualVariance = 1e-8;

/// The chance of a count of 0 can be as low as exp(-mean), which underflows for a mean not far above this. From here on
/// the size parameter is capped, which keeps that chance within the range of a double.
constexpr double kLargeMeanCount = 600;
constexpr double kMostSizeAtLargeMean = 100;

bool are_counts(const std::vector<double>& values) {
  return std::all_of(values.begin(), values.end(),
                     [](double value) { return value >= 0 && value <= kLargestCount && value == std::floor(value); });
}

}  // namespace

MarkFamily family_of(const Marks& marks) {
  const auto levels = distinct(marks.values);
  if (levels.size() == 2) return MarkFamily::kBinary;
  if (marks.is_categorical()) return MarkFamily::kCategories;
  const bool are_low_counts = are_counts(levels) && quantile(marks.values, kShareOfLowCounts) <= kLowCount;
  const auto is_rare = [&](double level) {
    return kPointsPerRareValue * std::count(marks.values.begin(), marks.values.end(), level) < std::ssize(marks.values);
  };
  if (levels.size() <= kMostNumberedLevels && !(are_low_counts && std::any_of(levels.begin(), levels.end(), is_rare)))
    return MarkFamily::kCategories;
  return are_low_counts ? MarkFamily::kCounts : MarkFamily::kContinuous;
}

DiscreteTrend::DiscreteTrend(std::shared_ptr<const TrendSurfaces> surfaces, const Marks& marks, MarkFamily family)
    : surfaces_(std::move(surfaces)) {
  if (family == MarkFamily::kBinary && distinct(marks.values).size() != 2)
    fail<Untestable>("the mark has more than two values, and trend_marks is binary");
  if (family == MarkFamily::kCounts) {
    fit_count_marks(marks);
  } else {
    fit_categories(marks);
  }
  // A mark's quantile is uniform over its step of the distribution function. The stream is fixed, so the quantiles do
  // not depend on the test's seed.
  RandomStream stream(0);
  std::vector<double> below;
  for (std::size_t point = 0; point < levels_.size(); ++point) {
    const std::size_t level = levels_[point];
    cumulate(point, 0, level, below);
    quantiles_.push_back(
        std::min(std::lerp(level > 0 ? below[level - 1] : 0, below[level], stream.uniform()), kLastQuantile));
  }
  measure_residuals();
}

void DiscreteTrend::fit_categories(const Marks& marks) {
  const auto values = distinct(marks.values);
  if (values.size() > kMostTrendCategories)
    fail<Untestable>("the trend test takes at most {} categories, and the mark has {}", kMostTrendCategories,
                     values.size());
  levels_ = level_codes(marks.values);
  const std::size_t points = levels_.size();
  std::vector<double> totals(points);
  for (std::size_t level = 0; level < values.size(); ++level) {
    std::vector<double> fitted(points);
    std::transform(levels_.begin(), levels_.end(), fitted.begin(),
                   [&](std::uint32_t own) { return own == level ? 1 : 0; });
    const double least = std::min(kChanceFloor, mean(fitted) / kShareToFloorRatio);
    if (level == 1 && values.size() == 2) {
      std::transform(totals.begin(), totals.end(), fitted.begin(), [](double other) { return 1 - other; });
    } else {
      fitted = fit_chances(surfaces_->basis, fitted);
    }
    is_abrupt_ = is_abrupt_ || (quantile(fitted, kAbruptLowQuantile) < kAlmostAbsent &&
                                quantile(fitted, kAbruptHighQuantile) > kAlmostCertain);
    for (std::size_t k = 0; k < points; ++k) totals[k] += fitted[k] = std::max(fitted[k], least);
    chances_.push_back(std::move(fitted));
  }
  for (auto& chances : chances_)
    std::transform(chances.begin(), chances.end(), totals.begin(), chances.begin(), std::divides());

  scores_.assign(marks.is_categorical() && values.size() > 2 ? values.size() : 1, std::vector<float>(values.size()));
  for (std::size_t level = 0; level < values.size(); ++level) {
    if (scores_.size() > 1) {
      scores_[level][level] = 1;
    } else {
      scores_[0][level] = static_cast<float>((values[level] - values[0]) / (values.back() - values[0]));
    }
  }
  if (marks.is_categorical()) return;
  for (std::size_t k = 0; k < points; ++k) {
    double first = 0;
    double second = 0;
    for (std::size_t level = 0; level < values.size(); ++level) {
      first += chances_[level][k] * (values[level] - values[0]);
      second += chances_[level][k] * square(values[level] - values[0]);
    }
    fit_.mean.push_back(values[0] + first);
    fit_.scale.push_back(std::sqrt(second - square(first)));
  }
}

void DiscreteTrend::fit_count_marks(const Marks& marks) {
  if (marks.is_categorical() || !are_counts(marks.values))
    fail<Untestable>("trend_marks is counts, which are whole numbers from 0 to {}", kLargestCount);
  levels_.assign(marks.values.begin(), marks.values.end());
  CountFit fitted = fit_counts(surfaces_->basis, marks.values);
  fit_.mean = means_ = std::move(fitted.means);
  count_size_ = fitted.size;
  scores_.resize(1);
  for (const double expected : means_) fit_.scale.push_back(std::sqrt(expected + square(expected) / count_size_));
}

void DiscreteTrend::measure_residuals() {
  std::vector<double> residuals(levels_.size());
  for (std::size_t component = components(); component-- > 0;) {
    const auto& scores = scores_[component];
    std::transform(levels_.begin(), levels_.end(), residuals.begin(),
                   [&](std::uint32_t level) { return scores.empty() ? static_cast<float>(level) : scores[level]; });
    const auto fitted = surfaces_->mean.fit(residuals);
    for (std::size_t k = 0; k < fitted.size(); ++k)
      residuals[k] = (residuals[k] - fitted[k]) / surfaces_->residual_size[k];
    component_sds_.insert(component_sds_.begin(), variance(residuals));
  }
  const double total = std::accumulate(component_sds_.begin(), component_sds_.end(), 0.0);
  if (!(total > kLeastResidualVariance))
    fail<Untestable>("the trend explains the marks wholly, and leaves no residuals to test");
  for (double& size : component_sds_) size = std::sqrt(size / total);
  for (const double residual : residuals) fit_.residuals.push_back(residual / std::sqrt(total));
}

void DiscreteTrend::cumulate(std::size_t point, double quantile, std::size_t level, std::vector<double>& below) const {
  below.clear();
  double sum = 0;
  for (const auto& chances : chances_) below.push_back(sum += chances[point]);
  if (!chances_.empty()) return;
  const double expected = means_[point];
  const double size = expected < kLargeMeanCount ? count_size_ : std::min(count_size_, kMostSizeAtLargeMean);
  const double ratio = expected / (size + expected);
  for (double chance = std::exp(-size * std::log1p(expected / size));
       below.size() <= level || (sum <= quantile && chance > 0);) {
    const auto count = static_cast<double>(below.size());
    below.push_back(sum += chance);
    chance *= ratio * (size + count) / (count + 1);
  }
}

void DiscreteTrend::refit(std::size_t component, float* table, bool first_block) const {
  const std::size_t points = levels_.size();
  const auto& scores = scores_[component];
  std::vector<double> below;
  for (std::size_t point = 0; point < points; ++point) {
    float* row = table + point * simd::kLanes;
    cumulate(point, *std::max_element(row, row + simd::kLanes), 0, below);
    for (std::size_t lane = 0; lane < simd::kLanes; ++lane) {
      const std::size_t level = first_block && lane == 0
                                    ? levels_[point]
                                    : std::upper_bound(below.begin(), below.end() - 1, row[lane]) - below.begin();
      row[lane] = scores.empty() ? static_cast<float>(level) : scores[level];
    }
  }
  const Buffer<float> buffer(points * simd::kLanes);
  float* fitted = buffer.data();
  surfaces_->mean.fit_lanes(table, fitted);
  const double* sizes = surfaces_->residual_size.data();
  for_each_entry(points, [&](std::size_t k, std::size_t point, std::size_t) {
    table[k] = (table[k] - fitted[k]) * static_cast<float>(1 / sizes[point]);
  });
  standardise(table, points, component_sds_[component]);
}

}  // namespace marklab
