#include "simulate/fitted/discrete_trend.hpp"

#include <numeric>

#include "core/base/error.hpp"
#include "core/base/memory.hpp"
#include "core/base/random.hpp"
#include "simulate/fitted/lane_tables.hpp"
#include "simulate/fitted/mean_fit.hpp"

namespace marklab {
namespace {

constexpr std::size_t kMostNumberedLevels = 6;
constexpr std::size_t kMostTrendCategories = 200;
constexpr double kLargestCount = 50'000;
constexpr double kLastQuantile = 1 - 1e-6;  // Single precision tells it from 1.

bool are_counts(const std::vector<double>& values) {
  return std::all_of(values.begin(), values.end(),
                     [](double value) { return value >= 0 && value <= kLargestCount && value == std::floor(value); });
}

}  // namespace

MarkFamily family_of(const Marks& marks) {
  const auto levels = distinct(marks.values);
  if (levels.size() == 2) return MarkFamily::kBinary;
  if (marks.is_categorical()) return MarkFamily::kCategories;
  const bool are_low_counts = are_counts(levels) && quantile(marks.values, 0.1) <= 5;
  const auto is_rare = [&](double level) {
    return 20 * std::count(marks.values.begin(), marks.values.end(), level) < std::ssize(marks.values);
  };
  if (levels.size() <= kMostNumberedLevels && !(are_low_counts && std::any_of(levels.begin(), levels.end(), is_rare)))
    return MarkFamily::kCategories;
  return are_low_counts ? MarkFamily::kCounts : MarkFamily::kContinuous;
}

DiscreteTrend::DiscreteTrend(std::shared_ptr<const TrendSurfaces> surfaces, const Marks& marks, MarkFamily family)
    : surfaces_(std::move(surfaces)) {
  if (family == MarkFamily::kBinary && distinct(marks.values).size() != 2)
    fail<Untestable>("the mark has more than two values, and trend_marks is binary");
  family == MarkFamily::kCounts ? fit_count_marks(marks) : fit_categories(marks);
  RandomStream stream(0);  // The quantiles follow from the marks alone, whatever the test's seed.
  std::vector<double> below;
  for (std::size_t point = 0; point < levels_.size(); ++point) {
    const std::size_t level = levels_[point];
    cumulate(point, 0, level, below);
    quantiles_.push_back(
        std::min(std::lerp(level > 0 ? below[level - 1] : 0, below[level], stream.uniform()), kLastQuantile));
  }
  describe_components();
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
    const double least = std::min(0.01, mean(fitted) / 10);
    if (level == 1 && values.size() == 2) {
      std::transform(totals.begin(), totals.end(), fitted.begin(), [](double other) { return 1 - other; });
    } else {
      fitted = fit_chances(surfaces_->basis, fitted);
    }
    is_abrupt_ = is_abrupt_ || (quantile(fitted, 0.2) < 0.02 && quantile(fitted, 0.8) > 0.98);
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
  size_ = fitted.size;
  scores_.resize(1);
  for (const double expected : means_) fit_.scale.push_back(std::sqrt(expected + square(expected) / size_));
}

void DiscreteTrend::describe_components() {
  std::vector<double> residuals(levels_.size());
  for (std::size_t component = components(); component-- > 0;) {
    const auto& scores = scores_[component];
    std::transform(levels_.begin(), levels_.end(), residuals.begin(),
                   [&](std::uint32_t level) { return scores.empty() ? static_cast<float>(level) : scores[level]; });
    const auto fitted = surfaces_->mean.fit(residuals);
    for (std::size_t k = 0; k < fitted.size(); ++k)
      residuals[k] = (residuals[k] - fitted[k]) / surfaces_->residual_size[k];
    sizes_.insert(sizes_.begin(), variance(residuals));
  }
  const double total = std::accumulate(sizes_.begin(), sizes_.end(), 0.0);
  if (!(total > 1e-8)) fail<Untestable>("the trend explains the marks wholly, and leaves no residuals to test");
  for (double& size : sizes_) size = std::sqrt(size / total);
  for (const double residual : residuals) fit_.residuals.push_back(residual / std::sqrt(total));
}

void DiscreteTrend::cumulate(std::size_t point, double quantile, std::size_t level, std::vector<double>& below) const {
  below.clear();
  double sum = 0;
  for (const auto& chances : chances_) below.push_back(sum += chances[point]);
  if (!chances_.empty()) return;
  const double expected = means_[point];
  const double size = expected < 600 ? size_ : std::min(size_, 100.0);  // Lest the chance of 0 underflow.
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
  standardise(table, points, sizes_[component]);
}

}  // namespace marklab
