#include "core/statistics/statistics.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/base/error.hpp"
#include "core/base/memory.hpp"
#include "core/base/parallel.hpp"
#include "core/base/text.hpp"
#include "core/base/word_lists.hpp"
#include "core/choices.hpp"
#include "core/statistics/combined_forms.hpp"

namespace marklab {
namespace {

using simd::Form;

/// A formula is tabulated for every pair of different values. With this many values, the tables take 1.2 GB.
constexpr std::size_t kMostFormulaValues = 10'000;

// Within these limits on the size and the range of the marks, their squares can neither overflow nor vanish.
constexpr double kLargestMark = 1e100;
constexpr double kLeastRangeOfMarks = 1e-100;

// A joint mark counts as constant if its variance is at most this share of a squared mean, which rounding could give.
// The upper limit is the square of kLargestMark.
constexpr double kLeastRelativeJointVariance = 1e-24;
constexpr double kLargestJointVariance = 1e200;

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

// With a = mean + sd x and b = mean + sd y, a b - mean^2 = sd^2 (x y + mean / sd (x + y)).
TestFunction product(MarkValues& values, double beta, double offset, double factor) {
  const auto& moments = values.moments();
  return {.main = {moments.standardised, {Form::kProduct, static_cast<float>(beta)}},
          .offset = offset,
          .factor = factor,
          .typical_size = moments.typical_size * (moments.typical_size + 2 * std::abs(beta))};
}

double mean_to_divide_by(MarkValues& values) {
  const double ratio = values.moments().mean_in_sds;
  if (std::abs(ratio) < kLeastMeanInSds)
    fail<Untestable>("the marks' mean, which is the normaliser, is 0. Use variogram, shimatani or covariance");
  return ratio;
}

TestFunction correlation(MarkValues& values, const Statistic&) {
  const double ratio = mean_to_divide_by(values);
  TestFunction function = product(values, ratio, 1, 1 / square(ratio));
  function.suits_own_normaliser = values.marks().has_one_sign();
  return function;
}

TestFunction covariance(MarkValues& values, const Statistic&) {
  return product(values, values.moments().mean_in_sds, 0, values.moments().variance);
}
TestFunction isham(MarkValues& values, const Statistic&) { return product(values, values.moments().mean_in_sds, 0, 1); }
TestFunction shimatani(MarkValues& values, const Statistic&) { return product(values, 0, 0, 1); }
TestFunction variogram(MarkValues& values, const Statistic&) {
  return {.main = {values.moments().standardised, {Form::kSquaredGap}}, .factor = 0.5, .suits_own_normaliser = true};
}

TestFunction schlather(MarkValues& values, const Statistic&) {
  TestFunction function = product(values, 0, 0, 1);
  function.distance_mean = {function.main.codes, {Form::kLinear, 1}};
  function.distance_mean_weight = 0.25;  // The term is a + b, so the mean mark is half of its mean.
  return function;
}

/// The mean mark at one or both ends of a pair.
template <int Ends>
TestFunction mean_mark(MarkValues& values, const Statistic&) {
  const double ratio = mean_to_divide_by(values);
  const auto& moments = values.moments();
  // The normaliser is the absolute value of the mean, so that a higher curve always stands for larger marks.
  return {.main = {moments.standardised, {Form::kLinear, Ends - 1}},
          .offset = std::copysign(1.0, ratio),
          .factor = 1 / std::abs(Ends * ratio),
          .typical_size = Ends * moments.typical_size,
          .ordered = Ends == 1};
}

TestFunction v_mark(MarkValues& values, const Statistic&) {
  const auto& moments = values.moments();
  const Codes squares =
      encode(values.marks().values, [&](double v) { return square(v - moments.mean) / moments.variance; });
  return {.main = {squares, {Form::kLinear}},
          .typical_size = 1,
          .ordered = true,
          .distance_mean = PairTerm{moments.standardised, {Form::kLinear}}};
}

TestFunction differentiation(MarkValues& values, const Statistic&) {
  const auto& marks = values.marks().values;
  auto sorted = marks;
  std::sort(sorted.begin(), sorted.end());
  if (sorted[0] <= 0) {
    fail<Untestable>("differentiation needs marks above 0, and the least is {}", rounded(sorted[0]));
  }
  double sum = 0;
  double gaps_below = 0;  // This sums the gaps from mark k down to each smaller mark.
  for (std::size_t k = 1; k < sorted.size(); ++k) {
    gaps_below += static_cast<double>(k) * (sorted[k] - sorted[k - 1]);
    sum += 2 * gaps_below / sorted[k];
  }
  const double normaliser = sum / ordered_pairs(marks.size());
  const double median = sorted[sorted.size() / 2];
  const Codes logarithms = encode(marks, [&](double v) { return std::log(v / median); });
  return {.main = {logarithms, {Form::kRatio}}, .factor = 1 / normaliser, .suits_own_normaliser = true};
}

TestFunction formula(MarkValues& values, const Statistic& statistic) {
  // Each entry of the table is held in double and in single precision.
  constexpr double kBytesPerEntry = sizeof(double) + sizeof(float);
  // One entry is cheap, so a parallel task takes many.
  constexpr std::size_t kEntriesPerTask = 65'536;
  // A sum that is at most this share of the sum of its terms' sizes may be only rounding error.
  constexpr double kLeastRelativeSum = 1e-12;
  const auto& marks = values.marks().values;
  const Levels levels(marks);
  const std::size_t size = levels.values.size();
  if (size > kMostFormulaValues) {
    fail<Untestable>("a formula statistic takes at most {} different mark values, and there are {}. Round the marks",
                     kMostFormulaValues, size);
  }
  require_memory(kBytesPerEntry * square(static_cast<double>(size)), "Round the marks to fewer different values");
  std::vector<double> table(size * size);
  const auto pairs_of = [&](std::size_t k) {
    return levels.counts[k / size] * (levels.counts[k % size] - (k / size == k % size ? 1 : 0));
  };
  parallel_batches(table.size(), kEntriesPerTask, [&](std::size_t k) {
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
  if (std::abs(sum) <= kLeastRelativeSum * magnitude)
    fail<Untestable>("the formula's mean over all pairs, its normaliser, is 0");
  const double normaliser = std::abs(sum) / ordered_pairs(marks.size());
  const double sign = std::copysign(1.0, sum);
  double spread = 0;
  for (std::size_t k = 0; k < table.size(); ++k) spread += pairs_of(k) * std::abs(table[k] / normaliser - sign);
  spread /= ordered_pairs(marks.size());
  const double offset = spread < kMostSpreadToCentre ? sign : 0;
  const Codes lookup = encode(table, [&](double t) { return t / normaliser - offset; });
  const bool cancels = *std::min_element(lookup->begin(), lookup->end()) < 0;
  return {.main = {levels.codes, {Form::kLookup, static_cast<float>(size), lookup->data()}, lookup},
          .offset = offset,
          .typical_size = cancels ? spread : 0,
          .ordered = true,
          .suits_own_normaliser = *std::min_element(table.begin(), table.end()) >= 0};
}

TestFunction equality(MarkValues& values, const Statistic&) {
  const auto& marks = values.marks().values;
  const Levels levels(marks);
  if (levels.values.size() == marks.size())
    fail<Untestable>("no two marks are equal. The equality statistic is for categories");
  double normaliser = 0;
  for (const double count : levels.counts) normaliser += square(count / static_cast<double>(marks.size()));
  return {.main = {levels.codes, {Form::kEqual}}, .factor = 1 / normaliser, .suits_own_normaliser = true};
}

/// Returns the value that stands for a category. Throws Untestable if no point has that category.
double value_of(const Marks& marks, const std::string& category) {
  const double wanted = category_value(marks, category);
  std::vector<std::string> names;
  for (const double value : distinct(marks.values)) {
    if (value == wanted) return value;
    names.push_back(marks.is_categorical() ? marks.categories[static_cast<std::size_t>(value)]
                                           : fmt::format("{}", value));
  }
  fail<Untestable>("no point has the category {}. {}", quote(category), suggest(category, names));
}

/// A table of terms for the ordered pairs of three classes of point. Class 0 is the statistic's first category, class 1
/// is its second category, and class 2 holds all other points.
class CategoryPairs {
 public:
  CategoryPairs(const Marks& marks, const Statistic& statistic)
      : marks_(marks),
        statistic_(statistic),
        values_{value_of(marks, statistic.categories[0]), value_of(marks, statistic.categories[1])} {}

  /// Returns the class of the second category, which is 0 if the statistic names the same category twice.
  [[nodiscard]] std::size_t second() const { return values_[0] == values_[1] ? 0 : 1; }
  void set(std::size_t from, std::size_t to, double term) { (*terms_)[3 * from + to] = static_cast<float>(term); }

  /// Returns the share of all ordered pairs of points that have these classes. Throws Untestable if there is no such
  /// pair.
  [[nodiscard]] double share(std::size_t from, std::size_t to) const {
    const auto count = [&](std::size_t k) {
      return static_cast<double>(std::count(marks_.values.begin(), marks_.values.end(), values_.at(k)));
    };
    if (from == to && count(from) < 2)
      fail<Untestable>("only one point has the category {}", quote(statistic_.categories[from]));
    return count(from) * (count(to) - (from == to ? 1 : 0)) / ordered_pairs(marks_.values.size());
  }

  [[nodiscard]] TestFunction function() const {
    const Codes codes =
        encode(marks_.values, [&](double v) { return v == values_[0] ? 0 : (v == values_[1] ? 1 : 2); });
    return {.main = {codes, {Form::kLookup, 3, terms_->data()}, terms_}, .ordered = (*terms_)[1] != (*terms_)[3]};
  }

 private:
  const Marks& marks_;
  const Statistic& statistic_;
  std::array<double, 2> values_;
  std::shared_ptr<std::vector<float>> terms_ = std::make_shared<std::vector<float>>(9);
};

TestFunction connection(MarkValues& values, const Statistic& statistic) {
  CategoryPairs pairs(values.marks(), statistic);
  pairs.set(0, pairs.second(), 1);
  TestFunction function = pairs.function();
  function.suits_own_normaliser = true;
  return function;
}

TestFunction k_cross(MarkValues& values, const Statistic& statistic) {
  CategoryPairs pairs(values.marks(), statistic);
  pairs.set(0, pairs.second(), 1 / pairs.share(0, pairs.second()));
  return pairs.function();
}

TestFunction k_difference(MarkValues& values, const Statistic& statistic) {
  CategoryPairs pairs(values.marks(), statistic);
  if (pairs.second() == 0) fail<Untestable>("k-difference needs two different categories");
  pairs.set(0, 0, 1 / pairs.share(0, 0));
  pairs.set(1, 1, -1 / pairs.share(1, 1));
  TestFunction function = pairs.function();
  function.typical_size = 1;
  return function;
}

}  // namespace

double category_value(const Marks& marks, const std::string& category) {
  if (!marks.is_categorical()) return parse_number(category).value_or(kNaN);
  const auto& names = marks.categories;
  const auto found = std::find(names.begin(), names.end(), category);
  return found == names.end() ? kNaN : static_cast<double>(found - names.begin());
}

const std::vector<StatisticType>& statistic_types() {
  using enum MarkKind;
  static const std::vector<StatisticType> types{
      {.name = "correlation",
       .make = correlation,
       .make_for_two_marks = correlation_of_two,
       .make_for_joint_mark = joint_correlation,
       .divides_by_mean = true},
      {.name = "variogram",
       .make = variogram,
       .make_for_residuals = variogram,
       .make_for_two_marks = variogram_of_two,
       .make_for_joint_mark = joint_variogram},
      {.name = "r-mark",
       .make = mean_mark<1>,
       .has_local_form = false,
       .divides_by_mean = true,
       .is_about_one_mark = true},
      {.name = "v-mark", .make = v_mark, .has_local_form = false, .is_about_one_mark = true},
      {.name = "beisbart",
       .make = mean_mark<2>,
       .has_local_form = false,
       .divides_by_mean = true,
       .is_about_one_mark = true},
      {.name = "covariance", .make = covariance, .make_for_residuals = shimatani},
      {.name = "isham", .make = isham, .make_for_residuals = shimatani},
      {.name = "shimatani",
       .make = shimatani,
       .make_for_residuals = shimatani,
       .make_for_two_marks = shimatani_of_two,
       .make_for_joint_mark = joint_shimatani},
      {.name = "schlather", .make = schlather, .make_for_residuals = schlather, .has_local_form = false},
      {.name = "differentiation", .make = differentiation},
      {.name = "equality", .takes = kCategories, .make = equality},
      {.name = "connection:A:B", .takes = kCategories, .make = connection, .follows_shares = true},
      {.name = "k-cross:A:B", .takes = kCategories, .make = k_cross, .has_local_form = false, .is_k_function = true},
      {.name = "k-difference:A:B",
       .takes = kCategories,
       .make = k_difference,
       .has_local_form = false,
       .is_k_function = true},
      {.name = "formula:EXPR", .make = formula}};
  return types;
}

void require_suitable(const Marks& marks, const Statistic& statistic) {
  if (!marks.problem.empty()) throw Untestable(marks.problem);
  const auto [least, most] = std::minmax_element(marks.values.begin(), marks.values.end());
  if (*least == *most) fail<Untestable>("the mark is constant, so its variance is 0 and every labelling is the same");
  if (statistic.type->takes_categories()) return;
  if (marks.is_categorical()) {
    fail<Untestable>("the mark holds categories, such as {}, and {} needs numbers. Use equality or connection:A:B",
                     quote(marks.categories[0]), quote(statistic.name));
  }
  if (std::max(-*least, *most) > kLargestMark || *most - *least < kLeastRangeOfMarks) {
    fail<Untestable>("the marks are beyond 1e100 or within 1e-100 of each other. Use other units");
  }
}

void require_combined_form(const Statistic& statistic) {
  const auto has_forms = [](const StatisticType& type) {
    return type.make_for_two_marks != nullptr && type.make_for_joint_mark != nullptr;
  };
  if (has_forms(*statistic.type)) return;
  fail("{} is for one mark at a time. With against or joint, use {}", quote(statistic.name),
       list_with("or", names_where(statistic_types(), has_forms)));
}

TestFunction make_test_function(MarkValues& values, const Statistic& statistic) {
  const Marks& marks = values.marks();
  if (!marks.is_combined()) {
    require_suitable(marks, statistic);
    return statistic.type->make(values, statistic);
  }
  if (!marks.problem.empty()) throw Untestable(marks.problem);
  if (marks.against.empty()) {
    const double spread = summed_variance(marks.components);
    if (!(spread > kLeastRelativeJointVariance * square(mean(marks.components[0].values)) &&
          spread < kLargestJointVariance))
      fail<Untestable>("the joint mark is constant, so every labelling is the same");
    return statistic.type->make_for_joint_mark(marks.components);
  }
  for (const Marks* side : {&marks, marks.against.data()}) {
    if (side->is_categorical())
      fail<Untestable>(
          "{} holds categories, and two marks must both be numbers. Code a category as 1, and the rest as 0",
          quote(side->name));
    try {
      require_suitable(*side, statistic);
    } catch (const Untestable& error) {
      fail<Untestable>("{}: {}", quote(side->name), error.what());
    }
  }
  return statistic.type->make_for_two_marks(marks, marks.against[0]);
}

}  // namespace marklab
