#include "core/marks/statistics.hpp"

#include <numeric>

#include "core/base/error.hpp"
#include "core/base/parallel.hpp"
#include "core/base/text.hpp"

namespace marklab {
namespace {

constexpr std::size_t kMostFormulaValues = 10'000;

template <class Encode>
Codes encode(const std::vector<double>& values, const Encode& code) {
  auto codes = std::make_shared<std::vector<float>>(values.size());
  std::transform(values.begin(), values.end(), codes->begin(), [&](double v) { return static_cast<float>(code(v)); });
  return codes;
}

/// The different values, how often each occurs, and each mark's place among them.
struct Levels {
  std::vector<double> values;
  std::vector<double> counts;
  Codes codes;

  explicit Levels(const std::vector<double>& marks) : values(distinct(marks)), counts(values.size()) {
    codes = encode(marks, [&](double v) { return std::lower_bound(values.begin(), values.end(), v) - values.begin(); });
    for (const float code : *codes) ++counts[static_cast<std::size_t>(code)];
  }
};

double ordered_pairs(std::size_t points) { return static_cast<double>(points) * static_cast<double>(points - 1); }

TestFunction differentiation(const std::vector<double>& marks) {
  auto sorted = marks;
  std::sort(sorted.begin(), sorted.end());
  if (sorted[0] <= 0) {
    fail<Untestable>("differentiation needs marks above 0, and the least is {}", rounded(sorted[0]));
  }
  double sum = 0;
  double gaps_below = 0;  // From this mark down to each smaller one.
  for (std::size_t k = 1; k < sorted.size(); ++k) {
    gaps_below += static_cast<double>(k) * (sorted[k] - sorted[k - 1]);
    sum += 2 * gaps_below / sorted[k];
  }
  const double normaliser = sum / ordered_pairs(marks.size());
  const double median = sorted[sorted.size() / 2];
  return {.codes = encode(marks, [&](double v) { return std::log(v / median); }),
          .term = {simd::Form::kRatio},
          .factor = 1 / normaliser,
          .normaliser = normaliser};
}

TestFunction formula(const std::vector<double>& marks, const Statistic& statistic) {
  const Levels levels(marks);
  const std::size_t size = levels.values.size();
  if (size > kMostFormulaValues) {
    fail<Untestable>("a formula statistic takes at most {} different mark values, and there are {}. Round the marks",
                     kMostFormulaValues, size);
  }
  require_memory(12 * square(static_cast<double>(size)), "Round the marks to fewer different values");
  std::vector<double> table(size * size);
  const auto pairs_of = [&](std::size_t k) {
    return levels.counts[k / size] * (levels.counts[k % size] - (k / size == k % size ? 1 : 0));
  };
  parallel_batches(table.size(), 1U << 16U, [&](std::size_t k) {
    if (pairs_of(k) == 0) return;
    table[k] = statistic.formula(levels.values[k / size], levels.values[k % size]);
  });
  double sum = 0;
  double magnitude = 0;
  for (std::size_t k = 0; k < table.size(); ++k) {
    if (!std::isfinite(table[k])) {
      fail<Untestable>("the formula has no finite value for m1 = {} and m2 = {}", levels.values[k / size],
                       levels.values[k % size]);
    }
    sum += pairs_of(k) * table[k];
    magnitude += pairs_of(k) * std::abs(table[k]);
  }
  if (std::abs(sum) <= 1e-12 * magnitude) fail<Untestable>("the formula's mean over all pairs, its normaliser, is 0");
  const double normaliser = sum / ordered_pairs(marks.size());
  double spread = 0;
  for (std::size_t k = 0; k < table.size(); ++k) spread += pairs_of(k) * std::abs(table[k] / normaliser - 1);
  spread /= ordered_pairs(marks.size());
  // Centring keeps the digits of values that are all near their mean, and would cost those of values near 0.
  const double offset = spread < 0.1 ? 1 : 0;
  const Codes lookup = encode(table, [&](double t) { return t / normaliser - offset; });
  const bool cancels = *std::min_element(lookup->begin(), lookup->end()) < 0;
  return {.codes = levels.codes,
          .term = {simd::Form::kLookup, static_cast<float>(size), lookup->data()},
          .offset = offset,
          .normaliser = normaliser,
          .typical_size = cancels ? spread : 0,
          .ordered = true,
          .lookup = lookup};
}

}  // namespace

TestFunction Recipes::of(const Statistic& statistic) {
  if (!marks_.problem.empty()) throw Untestable(marks_.problem);
  const auto [least, most] = std::minmax_element(marks_.values.begin(), marks_.values.end());
  if (*least == *most) fail<Untestable>("the mark is constant, so its variance is 0 and every labelling is the same");
  if (surfaces_ && (marks_.is_categorical() || !statistic.suits_residuals())) {
    fail<Untestable>("the trend test needs marks that are numbers, and variogram, shimatani or covariance");
  }
  if (statistic.takes_categories()) return of_categories(statistic);
  if (marks_.is_categorical()) {
    fail<Untestable>("the mark holds categories, such as {}, and {} needs numbers. Use equality or connection:A:B",
                     quote(marks_.categories[0]), quote(statistic.name));
  }
  if (std::max(-*least, *most) > 1e100 || *most - *least < 1e-100) {
    fail<Untestable>("the marks are beyond 1e100 or within 1e-100 of each other. Use other units");
  }
  if (statistic.kind == StatisticKind::kDifferentiation) return differentiation(marks_.values);
  if (statistic.kind == StatisticKind::kFormula) return formula(marks_.values, statistic);
  return surfaces_ ? of_residuals(statistic.kind) : of_moments(statistic.kind);
}

TestFunction Recipes::of_residuals(StatisticKind kind) {
  if (!trend_) {
    trend_ = std::make_shared<Trend>(surfaces_, marks_);
    marks_.values = trend_->pool();
  }
  // For residuals of mean 0 and variance 1, these two are Shimatani's.
  const bool product = kind == StatisticKind::kCovariance || kind == StatisticKind::kIsham;
  TestFunction function = of_moments(product ? StatisticKind::kShimatani : kind);
  function.trend = trend_;
  return function;
}

// With a = mean + sd x and b = mean + sd y, a b - mean^2 = sd^2 (x y + mean / sd (x + y)), and so on.
TestFunction Recipes::of_moments(StatisticKind kind) {
  using simd::Form;
  const double centre = mean(marks_.values);
  const double spread = variance(marks_.values);
  const double sd = std::sqrt(spread);
  if (!standardised_) standardised_ = encode(marks_.values, [&](double v) { return (v - centre) / sd; });
  std::vector<double> sizes(standardised_->size());
  std::transform(standardised_->begin(), standardised_->end(), sizes.begin(), [](float z) { return std::abs(z); });
  const double typical = quantile(std::move(sizes), 0.75);
  const double ratio = centre / sd;

  const bool divides_by_mean =
      kind == StatisticKind::kCorrelation || kind == StatisticKind::kRMark || kind == StatisticKind::kBeisbart;
  if (divides_by_mean && std::abs(ratio) < 1e-9) {
    fail<Untestable>("the marks' mean, which is the normaliser, is 0. Use variogram, shimatani or covariance");
  }
  const auto product = [&](double beta, double offset, double factor, double normaliser) {
    return TestFunction{standardised_, {Form::kProduct, static_cast<float>(beta)}, offset, factor,
                        normaliser,    typical * (typical + 2 * std::abs(beta))};
  };
  switch (kind) {
    case StatisticKind::kCorrelation: return product(ratio, 1, 1 / square(ratio), square(centre));
    case StatisticKind::kCovariance: return product(ratio, 0, spread, 1);
    case StatisticKind::kIsham: return product(ratio, 0, 1, spread);
    case StatisticKind::kShimatani: return product(0, 0, 1, spread);
    case StatisticKind::kSchlather: {
      TestFunction function = product(0, 0, 1, spread);
      function.centres_locally = true;
      return function;
    }
    case StatisticKind::kVariogram: return {standardised_, {Form::kSquaredGap}, 0, 0.5, spread};
    default: {
      // The factor must be positive, or above and below would change places.
      const Codes codes =
          ratio > 0 ? standardised_ : encode(marks_.values, [&](double v) { return (centre - v) / sd; });
      const bool one_end = kind == StatisticKind::kRMark;
      const double ends = one_end ? 1 : 2;
      return {
          codes,  {Form::kLinear, one_end ? 0.F : 1.F}, 1, 1 / std::abs(ends * ratio), ends * centre, ends * typical,
          one_end};
    }
  }
}

TestFunction Recipes::of_categories(const Statistic& statistic) const {
  const Levels levels(marks_.values);
  if (statistic.kind == StatisticKind::kEquality) {
    if (levels.values.size() == marks_.values.size()) {
      fail<Untestable>("no two marks are equal. The equality statistic is for categories");
    }
    double normaliser = 0;
    for (const double count : levels.counts) normaliser += square(count / static_cast<double>(marks_.values.size()));
    return {levels.codes, {simd::Form::kEqual}, 0, 1 / normaliser, normaliser};
  }
  const auto value_of = [&](const std::string& category) {
    std::vector<std::string> names;
    for (const double value : levels.values) {
      names.push_back(marks_.is_categorical() ? marks_.categories[static_cast<std::size_t>(value)]
                                              : fmt::format("{}", value));
      if (marks_.is_categorical() ? names.back() == category : parse_number(category) == value) return value;
    }
    fail<Untestable>("no point has the category {}. {}", quote(category), suggest(category, names));
  };
  const double first = value_of(statistic.first_category);
  const double second = value_of(statistic.second_category);
  auto lookup = std::make_shared<std::vector<float>>(9);
  (*lookup)[first == second ? 0 : 1] = 1;
  return {.codes = encode(marks_.values, [&](double v) { return v == first ? 0 : (v == second ? 1 : 2); }),
          .term = {simd::Form::kLookup, 3, lookup->data()},
          .ordered = first != second,
          .lookup = lookup};
}

}  // namespace marklab
