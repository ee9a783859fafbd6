#pragma once

#include <map>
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
  bool random = false;
};

/// An expression that reads as it does in R. Safe to use from several threads.
class Formula {
 public:
  static constexpr std::size_t kDeepest = 100;
  static constexpr std::size_t kLongest = 10'000;

  /// One step of the program, in postfix order: an operation, or else a variable, or else a number.
  struct Step {
    const FormulaOperation* operation = nullptr;
    int variable = -1;
    double number = 0;
  };

  Formula(std::string_view text, const Vocabulary& vocabulary);

  /// `variables` follows the vocabulary's order. A formula with random draws needs a stream.
  double operator()(std::span<const double> variables, RandomStream* stream = nullptr) const;

  /// Holds every value that the formula takes on these ranges, up to rounding. Not for random formulas.
  [[nodiscard]] Interval bound(std::span<const Interval> variables) const;

  [[nodiscard]] bool uses(std::size_t variable) const;

  /// Whether the formula is this variable and nothing else.
  [[nodiscard]] bool is_just(std::size_t variable) const { return steps_.size() == 1 && uses(variable); }

 private:
  std::vector<Step> steps_;
};

}  // namespace marklab
