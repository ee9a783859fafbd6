#include "core/statistics/combined_forms.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "core/base/error.hpp"

namespace marklab {
namespace {

using simd::Form;

Codes scaled(const Marks& marks, double centre, double unit) {
  return encode(marks.values, [&](double value) { return (value - centre) / unit; });
}

/// Returns a function with a term for each component. The codes are centred, and share one unit. Each term's own beta
/// is `beta` times its component's mean in that unit.
TestFunction summed_over(const std::vector<Marks>& components, Form form, double beta) {
  const double unit = std::sqrt(summed_variance(components));
  TestFunction function;
  for (const Marks& component : components) {
    const double centre = mean(component.values);
    function.more.push_back({scaled(component, centre, unit), {form, static_cast<float>(beta * centre / unit)}});
    if (form == Form::kProduct)
      function.typical_size +=
          (variance(component.values) + 2 * beta * std::abs(centre) * std::sqrt(variance(component.values))) /
          square(unit);
  }
  function.main = function.more.back();
  function.more.pop_back();
  return function;
}

}  // namespace

TestFunction shimatani_of_two(const Marks& a, const Marks& b) {
  const auto standardised = [](const Marks& marks) {
    return scaled(marks, mean(marks.values), std::sqrt(variance(marks.values)));
  };
  return {.main = {standardised(a), {Form::kProduct}, {}, standardised(b)}, .typical_size = 1, .ordered = true};
}

// With a = mean(a) (1 + x) and b = mean(b) (1 + y), the product over the product of the means is 1 + x y + x + y. If
// the means have opposite signs, that is negated, so that a higher curve always stands for larger products.
TestFunction correlation_of_two(const Marks& a, const Marks& b) {
  double size = 0;
  for (const Marks* marks : {&a, &b}) {
    const double centre = mean(marks->values);
    const double spread = std::sqrt(variance(marks->values));
    if (std::abs(centre) < kLeastMeanInSds * spread)
      fail<Untestable>("the mean of {}, which is in the normaliser, is 0. Use shimatani", quote(marks->name));
    size += (1 + size) * spread / std::abs(centre);
  }
  const auto relative = [](const Marks& marks, double sign) {
    return scaled(marks, mean(marks.values), sign * mean(marks.values));
  };
  TestFunction function{.offset = 1, .typical_size = size, .ordered = true};
  if ((mean(a.values) > 0) == (mean(b.values) > 0)) {
    function.main = {relative(a, 1), {Form::kProduct, 1}, {}, relative(b, 1)};
    return function;
  }
  // The pair loop has no negated product, so this is -1 + (-x) y + ((-x) - y).
  function.offset = -1;
  function.main = {relative(a, -1), {Form::kProduct}, {}, relative(b, 1)};
  function.more.push_back({function.main.codes, {Form::kLinear, -1}, {}, function.main.second});
  return function;
}

TestFunction variogram_of_two(const Marks& a, const Marks& b) {
  const double centre = (mean(a.values) + mean(b.values)) / 2;
  const double unit = std::sqrt(variance(a.values) + variance(b.values) + square(mean(a.values) - mean(b.values)));
  return {.main = {scaled(a, centre, unit), {Form::kSquaredGap}, {}, scaled(b, centre, unit)},
          .ordered = true,
          .suits_own_normaliser = true};
}

double summed_variance(const std::vector<Marks>& components) {
  double sum = 0;
  for (const Marks& component : components) sum += variance(component.values);
  return sum;
}

TestFunction joint_shimatani(const std::vector<Marks>& components) {
  return summed_over(components, Form::kProduct, 0);
}

TestFunction joint_variogram(const std::vector<Marks>& components) {
  TestFunction function = summed_over(components, Form::kSquaredGap, 0);
  function.factor = 0.5;
  function.suits_own_normaliser = true;
  return function;
}

TestFunction joint_correlation(const std::vector<Marks>& components) {
  constexpr double kLeastSquaredMeanInVariances = 1e-18;  // This is the square of kLeastMeanInSds.
  double squares = 0;
  for (const Marks& component : components) squares += square(mean(component.values));
  if (squares < kLeastSquaredMeanInVariances * summed_variance(components))
    fail<Untestable>("the components' means, which make the normaliser, are 0. Use variogram or shimatani");
  TestFunction function = summed_over(components, Form::kProduct, 1);
  function.offset = 1;
  function.factor = summed_variance(components) / squares;
  function.suits_own_normaliser = std::all_of(components.begin(), components.end(), std::mem_fn(&Marks::has_one_sign));
  return function;
}

}  // namespace marklab
