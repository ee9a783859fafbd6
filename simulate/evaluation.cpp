#include "simulate/evaluation.hpp"

#include "core/base/error.hpp"
#include "core/choices.hpp"
#include "core/formula/pattern_functions.hpp"

namespace marklab {
namespace {

/// Returns the value at each point of a comparison with a category, or of a function over the whole pattern.
std::vector<double> term_values(const Formula::Term& term, const Sample& sample, const Space& space,
                                const RandomStream& stream) {
  if (term.function == "==") {
    std::size_t variable = 0;
    while (!term.arguments[0].is_just(variable)) ++variable;
    std::vector<double> values(sample.points.size());
    for (std::size_t k = 0; k < values.size(); ++k)
      values[k] = sample.variables[variable].text(k) == term.category ? 1 : 0;
    return values;
  }
  std::vector<std::vector<double>> arguments;
  for (const Formula& argument : term.arguments)
    arguments.push_back(evaluate(argument, sample, space, stream.child(arguments.size())));
  return entry_named(pattern_functions(), term.function).values(arguments, space, sample.points);
}

}  // namespace

std::vector<double> evaluate(const Formula& formula, const Sample& sample, const Space& space, RandomStream stream) {
  if (sample.points.empty()) return {};
  std::vector<std::size_t> used;
  for (std::size_t k = 0; k < sample.variables.size(); ++k) {
    if (!formula.computes_with(k)) continue;
    if (sample.variables[k].is_categorical())
      fail<Untestable>("the column {} holds text, which is no number", quote(sample.variables[k].name));
    used.push_back(k);
  }
  std::vector<std::vector<double>> terms;
  for (const Formula::Term* term : formula.terms())
    terms.push_back(term_values(*term, sample, space, stream.child("terms").child(terms.size())));
  std::vector<double> values(sample.points.size());
  std::vector<double> inputs(sample.variables.size());
  std::vector<double> term_inputs(terms.size());
  for (std::size_t point = 0; point < values.size(); ++point) {
    for (const std::size_t k : used) inputs[k] = sample.variables[k].values[point];
    for (std::size_t k = 0; k < terms.size(); ++k) term_inputs[k] = terms[k][point];
    values[point] = formula(inputs, &stream, term_inputs);
  }
  return values;
}

Marks draw_categories(const Model::Chances& chances, const Sample& sample, const Space& space,
                      const RandomStream& stream) {
  Marks marks;
  std::vector<std::vector<double>> weights;
  for (const auto& [name, formula] : chances) {
    marks.categories.push_back(name);
    weights.push_back(evaluate(formula, sample, space, stream.child("chances").child(name)));
  }
  RandomStream picks = stream;
  std::vector<double> cumulative(weights.size());
  for (std::size_t point = 0; point < sample.points.size(); ++point) {
    double total = 0;
    for (std::size_t k = 0; k < cumulative.size(); ++k) {
      total += weights[k][point] >= 0 ? weights[k][point] : kNaN;
      cumulative[k] = total;
    }
    const double pick = picks.uniform() * total;
    marks.values.push_back(
        total > 0 && total < kInfinity
            ? static_cast<double>(std::upper_bound(cumulative.begin(), cumulative.end() - 1, pick) - cumulative.begin())
            : kNaN);
  }
  return marks;
}

}  // namespace marklab
