#include "core/statistics/combined_marks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/base/error.hpp"
#include "core/base/memory.hpp"
#include "core/base/text.hpp"
#include "core/choices.hpp"

namespace marklab {
namespace {

/// Scales a curve's components, so that a sum of their products is an integral over time by the trapezoid rule.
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

/// Replaces the parts of a composition by their centred log-ratios.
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

Marks joint_mark(std::vector<Marks> components, const JointPlan& plan) {
  if (components.size() < 2)
    fail("joint combines several marks into one, but there {}", components.empty() ? "are none" : "is only one");
  constexpr std::size_t kMostNamesListed = 4;  // A longer list would not fit a heading or a table's column.
  const auto names = names_in(components);
  Marks joint{
      fmt::format("joint({})", names.size() <= kMostNamesListed ? join(names) : names[0] + ", ..., " + names.back()),
      components[0].values};
  for (const Marks& component : components) {
    if (component.is_categorical())
      fail("{} holds text, such as {}, and a joint mark needs numbers", quote(component.name),
           quote(component.categories[0]));
    if (!component.problem.empty()) joint.problem = quote(component.name) + ": " + component.problem;
  }
  if (joint.problem.empty() && joint.values.size() > 1) {
    if (!plan.at.empty()) weigh_by_trapezoids(components, plan.at);
    if (plan.kind == Joint::kStandardised) standardise_each(components);
    if (plan.kind == Joint::kComposition) take_log_ratios(components, plan.pseudocount);
  }
  joint.components = std::move(components);
  return joint;
}

}  // namespace

std::vector<Marks> combine_marks(std::vector<Marks> marks, const std::vector<Marks>& against, const JointPlan& joint) {
  if (joint.kind) return {joint_mark(std::move(marks), joint)};
  if (against.empty() || marks.empty()) return marks;
  // Each pair of marks holds two doubles for each point, and this leaves room for one copy of them.
  constexpr double kBytesPerPoint = 32;
  require_memory(kBytesPerPoint * static_cast<double>(marks.size() * against.size() * marks[0].values.size()),
                 "Take fewer marks at a time");
  std::vector<Marks> pairs;
  for (const Marks& first : marks) {
    for (const Marks& second : against) {
      if (first.name != second.name || marks.size() * against.size() == 1) pairs.emplace_back(first).against = {second};
    }
  }
  return pairs;
}

}  // namespace marklab
