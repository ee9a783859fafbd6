#pragma once

#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/formula/operations.hpp"

namespace marklab {

/// What a formula may mention.
struct Vocabulary {
  std::vector<std::string> variables;
  std::map<std::string, double> constants;
  bool random = false;  ///< Draws, and terms over the whole pattern.
};

/// An expression that reads as it does in R. Safe to use from several threads.
class Formula {
 public:
  static constexpr std::size_t kDeepest = 100;
  static constexpr std::size_t kLongest = 10'000;

  /// A part whose values come from the whole pattern, such as mean(x), or a comparison with a category.
  struct Term {
    std::string function;  ///< From pattern_functions(), or "==".
    std::vector<Formula> arguments;
    std::string category;
  };

  /// One step of the program, in postfix order: an operation, or else a variable, a term or a number.
  struct Step {
    const FormulaOperation* operation = nullptr;
    int variable = -1;
    double number = 0;
    std::shared_ptr<const Term> term;
  };

  Formula(std::string_view text, const Vocabulary& vocabulary);
  explicit Formula(std::vector<Step> steps) : steps_(std::move(steps)) {}

  /// `variables` follows the vocabulary's order, and `terms` that of `terms()`. Random draws need a stream.
  double operator()(std::span<const double> variables, RandomStream* stream = nullptr,
                    std::span<const double> terms = {}) const;

  [[nodiscard]] std::vector<const Term*> terms() const;

  /// Holds every value that the formula takes on these ranges, up to rounding. Not for random formulas.
  [[nodiscard]] Interval bound(std::span<const Interval> variables) const;

  [[nodiscard]] bool uses(std::size_t variable) const;
  /// Other than in a comparison with a category.
  [[nodiscard]] bool computes_with(std::size_t variable) const;

  /// Whether the formula is this variable and nothing else.
  [[nodiscard]] bool is_just(std::size_t variable) const {
    return steps_.size() == 1 && steps_[0].variable == static_cast<int>(variable);
  }

 private:
  std::vector<Step> steps_;
};

}  // namespace marklab
