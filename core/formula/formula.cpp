#include "core/formula/formula.hpp"

#include <array>

#include "core/formula/parser.hpp"

namespace marklab {
namespace {

/// Runs the steps on a stack of numbers or of intervals. `constant` turns a number into a Value, and `apply` carries
/// out an operation on the arguments at the top of the stack.
template <class Value, class Constant, class Apply>
Value run(const std::vector<Formula::Step>& steps, std::span<const Value> variables, const Value* terms,
          const Constant& constant, const Apply& apply) {
  // Each level of nesting holds at most two finished arguments.
  std::array<Value, 2 * Formula::kDeepest + 3> stack;
  Value* top = stack.data();
  *top = constant(kNaN);
  for (const Formula::Step& step : steps) {
    if (step.operation != nullptr) {
      top -= step.operation->arguments;
      *top = apply(*step.operation, top);
    } else if (step.term) {
      *top = *terms++;
    } else {
      *top = step.variable >= 0 ? variables[step.variable] : constant(step.number);
    }
    ++top;
  }
  return stack[0];
}

}  // namespace

Formula::Formula(std::string_view text, const Vocabulary& vocabulary) : steps_(parse_formula(text, vocabulary)) {}

double Formula::operator()(std::span<const double> variables, RandomStream* stream,
                           std::span<const double> terms) const {
  return run(
      steps_, variables, terms.data(), [](double number) { return number; },
      [stream](const FormulaOperation& operation, const double* arguments) {
        return operation.draw != nullptr ? operation.draw(arguments, *stream) : operation.value(arguments);
      });
}

Interval Formula::bound(std::span<const Interval> variables) const {
  return run(
      steps_, variables, variables.data(),
      [](double number) {
        return Interval{number, number};
      },
      [](const FormulaOperation& operation, const Interval* arguments) { return operation.bound(arguments); });
}

std::vector<const Formula::Term*> Formula::terms() const {
  std::vector<const Term*> found;
  for (const Step& step : steps_) {
    if (step.term) found.push_back(step.term.get());
  }
  return found;
}

bool Formula::uses(std::size_t variable) const {
  const auto within = [&](const Formula& argument) { return argument.uses(variable); };
  return std::any_of(steps_.begin(), steps_.end(), [&](const Step& step) {
    return step.term ? std::any_of(step.term->arguments.begin(), step.term->arguments.end(), within)
                     : step.variable == static_cast<int>(variable);
  });
}

bool Formula::computes_with(std::size_t variable) const {
  const auto within = [&](const Formula& argument) { return argument.computes_with(variable); };
  return std::any_of(steps_.begin(), steps_.end(), [&](const Step& step) {
    if (!step.term) return step.variable == static_cast<int>(variable);
    return step.term->function != "==" && std::any_of(step.term->arguments.begin(), step.term->arguments.end(), within);
  });
}

}  // namespace marklab
