#include "core/formula/formula.hpp"

#include <array>

#include "core/formula/parser.hpp"

namespace marklab {
namespace {

template <class Value, class Constant, class Apply>
Value run(const std::vector<Formula::Step>& steps, std::span<const Value> variables, const Constant& constant,
          const Apply& apply) {
  // Each level of nesting holds at most two finished arguments.
  std::array<Value, 2 * Formula::kDeepest + 3> stack;
  Value* top = stack.data();
  *top = constant(kNaN);
  for (const Formula::Step& step : steps) {
    if (step.operation != nullptr) {
      top -= step.operation->arguments;
      *top = apply(*step.operation, top);
    } else {
      *top = step.variable >= 0 ? variables[step.variable] : constant(step.number);
    }
    ++top;
  }
  return stack[0];
}

}  // namespace

Formula::Formula(std::string_view text, const Vocabulary& vocabulary) : steps_(parse_formula(text, vocabulary)) {}

double Formula::operator()(std::span<const double> variables, RandomStream* stream) const {
  return run(
      steps_, variables, [](double number) { return number; },
      [stream](const FormulaOperation& operation, const double* arguments) {
        return operation.draw != nullptr ? operation.draw(arguments, *stream) : operation.value(arguments);
      });
}

Interval Formula::bound(std::span<const Interval> variables) const {
  return run(
      steps_, variables,
      [](double number) {
        return Interval{number, number};
      },
      [](const FormulaOperation& operation, const Interval* arguments) { return operation.bound(arguments); });
}

bool Formula::uses(std::size_t variable) const {
  return std::any_of(steps_.begin(), steps_.end(),
                     [&](const Step& step) { return step.variable == static_cast<int>(variable); });
}

}  // namespace marklab
