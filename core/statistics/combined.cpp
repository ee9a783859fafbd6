#include "core/statistics/combined.hpp"

#include <fmt/core.h>

#include "core/base/error.hpp"
#include "core/base/memory.hpp"
#include "core/base/text.hpp"
#include "core/choices.hpp"

namespace marklab {
namespace {

using simd::Form;

Codes scaled(const Marks& marks, double centre, double unit) {
  return encode(marks.values, [&](double value) { return (value - centre) / unit; });
}

TestFunction shimatani_of_two(const Marks& a, const Marks& b) {
  const auto standardised = [](const Marks& marks) {
    return scaled(marks, mean(marks.values), std::sqrt(variance(marks.values)));
  };
  return {.main = {standardised(a), {Form::kProduct}, {}, standardised(b)}, .typical_size = 1, .ordered = true};
}

// With a = mean (1 + x) and b likewise, the product over the product of the means is 1 + x y + x + y. If the means have
// opposite signs, that is negated, so that a higher curve always stands for larger products.
TestFunction correlation_of_two(const Marks& a, const Marks& b) {
  double size = 0;
  for (const Marks* marks : {&a, &b}) {
    const double centre = mean(marks->values);
    const double spread = std::sqrt(variance(marks->values));
    if (std::abs(centre) < 1e-9 * spread)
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

/// A term for each component, whose codes are centred and share one unit. `beta` is in the component's mean.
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
  double squares = 0;
  for (const Marks& component : components) squares += square(mean(component.values));
  if (squares < 1e-18 * summed_variance(components))
    fail<Untestable>("the components' means, which make the normaliser, are 0. Use variogram or shimatani");
  TestFunction function = summed_over(components, Form::kProduct, 1);
  function.offset = 1;
  function.factor = summed_variance(components) / squares;
  function.suits_own_normaliser = std::all_of(components.begin(), components.end(), std::mem_fn(&Marks::has_one_sign));
  return function;
}

struct CombinedForms {
  std::string name;
  TestFunction (*of_two)(const Marks&, const Marks&);
  TestFunction (*joint)(const std::vector<Marks>&);
};

const CombinedForms& combined_forms(const Statistic& statistic) {
  static const std::vector<CombinedForms> all{{"shimatani", shimatani_of_two, joint_shimatani},
                                              {"correlation", correlation_of_two, joint_correlation},
                                              {"variogram", variogram_of_two, joint_variogram}};
  for (const CombinedForms& forms : all) {
    if (forms.name == statistic.name) return forms;
  }
  fail("{} is for one mark at a time. With against or joint, use {}", quote(statistic.name),
       join(names_in(all), " or "));
}

void weigh_by_trapezoids(std::vector<Marks>& components, const std::vector<double>& times) {
  if (times.size() != components.size())
    fail("joint_at has {}, and there are {}", counted(times.size(), "time"), counted(components.size(), "mark"));
  for (std::size_t k = 0; k < times.size(); ++k) {
    const double weight = (times[std::min(k + 1, times.size() - 1)] - times[k > 0 ? k - 1 : 0]) / 2;
    for (double& value : components[k].values) value *= std::sqrt(weight);
  }
}

void standardise_each(std::vector<Marks>& components) {
  for (Marks& component : components) {
    const double centre = mean(component.values);
    const double spread = std::sqrt(variance(component.values));
    for (double& value : component.values) value = spread > 0 ? (value - centre) / spread : 0;
  }
}

void take_log_ratios(std::vector<Marks>& components, double pseudocount) {
  for (std::size_t point = 0; point < components[0].values.size(); ++point) {
    double sum = 0;
    for (Marks& component : components) {
      double& value = component.values[point];
      if (value < 0 || value + pseudocount == 0)
        fail<Untestable>("{} is {} at point {}, and the parts of a composition must be above 0{}",
                         quote(component.name), value, point + 1, value == 0 ? ". Give a pseudocount" : "");
      sum += value = std::log(value + pseudocount);
    }
    for (Marks& component : components) component.values[point] -= sum / static_cast<double>(components.size());
  }
}

Marks joint_mark(std::vector<Marks> components, const JointSettings& settings) {
  if (components.size() < 2)
    fail("joint takes several marks as one, and there {}", components.empty() ? "are none" : "is only one");
  const auto names = names_in(components);
  Marks joint{fmt::format("joint({})", names.size() <= 4 ? join(names) : names[0] + ", ..., " + names.back()),
              components[0].values};
  for (const Marks& component : components) {
    if (component.is_categorical())
      fail("{} holds text, such as {}, and a joint mark needs numbers", quote(component.name),
           quote(component.categories[0]));
    if (!component.problem.empty()) joint.problem = quote(component.name) + ": " + component.problem;
  }
  if (joint.problem.empty() && joint.values.size() > 1) {
    if (!settings.at.empty()) weigh_by_trapezoids(components, settings.at);
    if (settings.kind == Joint::kStandardised) standardise_each(components);
    if (settings.kind == Joint::kComposition) take_log_ratios(components, settings.pseudocount);
  }
  joint.components = std::move(components);
  return joint;
}

}  // namespace

std::vector<Marks> combine_marks(std::vector<Marks> marks, const std::vector<Marks>& against,
                                 const JointSettings& joint) {
  if (joint.kind) return {joint_mark(std::move(marks), joint)};
  if (against.empty() || marks.empty()) return marks;
  require_memory(32.0 * static_cast<double>(marks.size() * against.size() * marks[0].values.size()),
                 "Take fewer marks at a time");
  std::vector<Marks> pairs;
  for (const Marks& first : marks) {
    for (const Marks& second : against) {
      if (first.name != second.name || marks.size() * against.size() == 1) pairs.emplace_back(first).against = {second};
    }
  }
  return pairs;
}

void require_combined_form(const Statistic& statistic) { combined_forms(statistic); }

TestFunction make_test_function(MarkValues& values, const Statistic& statistic) {
  const Marks& marks = values.marks();
  if (!marks.is_combined()) {
    require_suitable(marks, statistic);
    return statistic.type->make(values, statistic);
  }
  if (!marks.problem.empty()) throw Untestable(marks.problem);
  if (marks.against.empty()) {
    const double spread = summed_variance(marks.components);
    if (!(spread > 1e-24 * square(mean(marks.components[0].values)) && spread < 1e200))
      fail<Untestable>("the joint mark is constant, so every labelling is the same");
    return combined_forms(statistic).joint(marks.components);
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
  return combined_forms(statistic).of_two(marks, marks.against[0]);
}

}  // namespace marklab
