#pragma once

// A Formula is an expression that the user has written, such as an intensity or a mark, in a syntax much like R's. It
// is parsed once into steps for a stack machine. The steps can then be run on numbers, or on intervals to bound the
// formula over a region. docs/study-file.md lists what a formula may contain.

#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/formula/operations.hpp"

namespace marklab {

/// The names that a formula may mention.
struct Vocabulary {
  std::vector<std::string> variables;
  std::map<std::string, double> constants;
  /// Whether random draws, terms over the whole pattern and comparisons with categories are allowed.
  bool random = false;
};

/// A parsed expression. Several threads may evaluate it at once.
class Formula {
 public:
  /// The deepest nesting that is allowed. It bounds the parser's recursion and the size of the evaluation stack.
  static constexpr std::size_t kDeepest = 100;
  /// The most characters that a formula may have, which is far more than anyone writes by hand.
  static constexpr std::size_t kLongest = 10'000;

  /// A part of a formula that cannot be computed from one point's numbers, such as mean(x) or a comparison with a
  /// category. The caller computes its values and passes them in.
  struct Term {
    std::string function;  ///< This is a name from pattern_functions(), or "==" for a comparison with `category`.
    std::vector<Formula> arguments;
    std::string category;
  };

  /// One step of the program, in postfix order. It applies `operation` if that is set. Otherwise it pushes the term if
  /// there is one, or the variable if its index is not negative, or else the number.
  struct Step {
    const FormulaOperation* operation = nullptr;
    int variable = -1;
    double number = 0;
    std::shared_ptr<const Term> term;
  };

  /// Throws InputError if the text is not a formula in this vocabulary.
  Formula(std::string_view text, const Vocabulary& vocabulary);
  explicit Formula(std::vector<Step> steps) : steps_(std::move(steps)) {}

  /// Returns the formula's value, which may be NaN or infinite. `variables` follows the vocabulary's order, and `terms`
  /// follows the order of `terms()`. A formula with random draws needs a stream.
  double operator()(std::span<const double> variables, RandomStream* stream = nullptr,
                    std::span<const double> terms = {}) const;

  [[nodiscard]] std::vector<const Term*> terms() const;

  /// Returns an interval that holds, up to rounding, every value that the formula takes while the variables stay in
  /// these ranges. The formula must have no random draws and no terms.
  [[nodiscard]] Interval bound(std::span<const Interval> variables) const;

  [[nodiscard]] bool uses(std::size_t variable) const;

  /// Whether the formula uses the variable as a number, rather than only comparing it with a category.
  [[nodiscard]] bool computes_with(std::size_t variable) const;

  /// Whether the formula is this variable and nothing else.
  [[nodiscard]] bool is_just(std::size_t variable) const {
    return steps_.size() == 1 && steps_[0].variable == static_cast<int>(variable);
  }

 private:
  std::vector<Step> steps_;
};

}  // namespace marklab
