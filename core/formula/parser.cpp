#include "core/formula/parser.hpp"

#include <array>
#include <numbers>
#include <utility>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/choices.hpp"
#include "core/formula/pattern_functions.hpp"

namespace marklab {
namespace {

/// The levels run from the weakest binding to the strongest.
enum Precedence { kOr, kAnd, kNot, kComparison, kSum, kProduct, kModulo, kSign, kPower };

struct Infix {
  std::string_view spelling;
  std::string_view name;
  Precedence precedence;
};

// The first spelling that matches is taken, so longer spellings must come first.
constexpr std::array<Infix, 17> kInfixes{{{"**", "^", kPower},
                                          {"%%", "%%", kModulo},
                                          {"<=", "<=", kComparison},
                                          {">=", ">=", kComparison},
                                          {"==", "==", kComparison},
                                          {"!=", "!=", kComparison},
                                          {"&&", "&", kAnd},
                                          {"||", "|", kOr},
                                          {"^", "^", kPower},
                                          {"*", "*", kProduct},
                                          {"/", "/", kProduct},
                                          {"+", "+", kSum},
                                          {"-", "-", kSum},
                                          {"<", "<", kComparison},
                                          {">", ">", kComparison},
                                          {"&", "&", kAnd},
                                          {"|", "|", kOr}}};

bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }
bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool continues_name(char c) { return is_letter(c) || is_digit(c) || c == '.'; }

/// Returns null if there is no such operation. With `arguments` at 0, any number of arguments matches.
const FormulaOperation* find_operation(std::string_view name, std::size_t arguments = 0) {
  for (const FormulaOperation& operation : operations()) {
    if (operation.name == name && (arguments == 0 || operation.arguments == arguments)) return &operation;
  }
  return nullptr;
}

/// A recursive-descent parser that uses precedence climbing. `rest_` is the text that has not been read yet.
class Parser {
 public:
  /// If `unknown` is given, variables that the vocabulary lacks are collected there and cause no error.
  Parser(std::string_view text, const Vocabulary& vocabulary, std::vector<std::string>* unknown = nullptr)
      : text_(text), rest_(text), vocabulary_(vocabulary), unknown_(unknown) {}

  std::vector<Formula::Step> parse() {
    if (text_.size() > Formula::kLongest) fail("a formula may have at most {} characters", Formula::kLongest);
    expression(kOr);
    if (take(")")) refuse("this ')' closes nothing");
    if (!rest_.empty())
      refuse("an operator is missing before " + quote(rest_) + ". Write products with *, as in 2 * x");
    return std::move(steps_);
  }

 private:
  [[noreturn]] void refuse(const std::string& cause) const {
    fail("in the formula {}, at character {}: {}", quote(text_),
         text_width(text_.substr(0, rest_.data() - text_.data())) + 1, cause);
  }

  /// Skips white space, and consumes the token if it comes next. Returns whether it did.
  bool take(std::string_view token) {
    rest_ = trim(rest_);
    if (!rest_.starts_with(token)) return false;
    rest_.remove_prefix(token.size());
    return true;
  }

  void expect_closing_bracket() {
    if (!take(")")) refuse("a ')' or an operator is missing");
  }

  /// Reads an expression, and stops before the first operator that binds more weakly than `weakest`.
  void expression(int weakest) {
    if (++depth_ > Formula::kDeepest) refuse(fmt::format("it nests more than {} deep", Formula::kDeepest));
    operand();
    for (bool compared = false;;) {
      rest_ = trim(rest_);
      const auto* infix = std::find_if(kInfixes.begin(), kInfixes.end(),
                                       [&](const Infix& each) { return rest_.starts_with(each.spelling); });
      if (infix == kInfixes.end() || infix->precedence < weakest) break;
      if (compared && infix->precedence == kComparison) refuse("comparisons do not chain. Write a < x & x < b");
      compared = infix->precedence == kComparison;
      take(infix->spelling);
      if (compared && starts_category()) {
        compare_category(infix->name, quoted());
        continue;
      }
      expression(infix->precedence == kPower ? kPower : infix->precedence + 1);
      steps_.push_back({.operation = find_operation(infix->name, 2)});
    }
    --depth_;
  }

  void operand() {
    if (take("+")) return expression(kSign);
    for (const auto& [symbol, precedence] : {std::pair{"-", kSign}, {"!", kNot}}) {
      if (!take(symbol)) continue;
      expression(precedence);
      return steps_.push_back({.operation = find_operation(symbol, 1)});
    }
    if (take("(")) {
      expression(kOr);
      return expect_closing_bracket();
    }
    if (starts_category()) {
      const std::string category = quoted();
      const std::string_view comparison = take("==") ? "==" : (take("!=") ? "!=" : "");
      if (!comparison.empty()) expression(kSum);
      return compare_category(comparison, category);
    }
    if (take("`")) {
      const std::size_t end = rest_.find('`');
      if (end == std::string_view::npos) refuse("the closing ` is missing");
      variable(std::string(rest_.substr(0, end)));
      return rest_.remove_prefix(end + 1);
    }
    if (rest_.empty()) refuse("it ends where a number or a name should follow");
    if (is_digit(rest_[0]) || rest_[0] == '.') return number();
    if (!is_letter(rest_[0])) refuse("a number or a name should stand before " + quote(rest_));
    const std::string name(rest_.begin(), std::find_if_not(rest_.begin(), rest_.end(), continues_name));
    if (trim(rest_.substr(name.size())).starts_with('(')) return call(name);
    variable(name);
    take(name);
  }

  bool starts_category() { return (rest_ = trim(rest_)).starts_with('"') || rest_.starts_with('\''); }

  std::string quoted() {
    const std::size_t end = rest_.find(rest_[0], 1);
    if (end == std::string_view::npos) refuse("the closing quotation mark is missing");
    return std::string(std::exchange(rest_, rest_.substr(end + 1)).substr(1, end - 1));
  }

  /// Replaces the last step, which must be a variable, by the comparison of that variable with the category.
  void compare_category(std::string_view comparison, const std::string& category) {
    if (!vocabulary_.random || (comparison != "==" && comparison != "!=") || steps_.back().variable < 0) {
      refuse(
          "a category in quotes can only be compared with a column, in a formula for marks, as in part == \"tumour\"");
    }
    fold_into_term(steps_.size() - 1, {.function = "==", .category = category}, {});
    if (comparison == "!=") steps_.push_back({.operation = find_operation("!", 1)});
  }

  /// Replaces the steps from `first` on by one term, whose arguments they become. `starts` holds the first step of each
  /// argument after the first.
  void fold_into_term(std::size_t first, Formula::Term term, std::vector<std::size_t> starts) {
    starts.push_back(steps_.size());
    for (std::size_t start = first; const std::size_t end : starts)
      term.arguments.emplace_back(std::vector(steps_.data() + std::exchange(start, end), steps_.data() + end));
    steps_.resize(first);
    steps_.push_back({.term = std::make_shared<const Formula::Term>(std::move(term))});
  }

  void number() {
    const auto value = take_number(rest_);
    if (!value) refuse("this number is malformed or too large");
    if (depth_ == 1 && rest_.starts_with(',')) refuse("write decimals with a point");
    steps_.push_back({.number = *value});
  }

  void variable(const std::string& name) {
    auto known = vocabulary_.variables;
    if (const auto found = std::find(known.begin(), known.end(), name); found != known.end()) {
      return steps_.push_back({.variable = static_cast<int>(found - known.begin())});
    }
    if (vocabulary_.constants.contains(name)) return steps_.push_back({.number = vocabulary_.constants.at(name)});
    if (name == "pi") return steps_.push_back({.number = std::numbers::pi});
    if (unknown_ != nullptr) {
      if (std::count(unknown_->begin(), unknown_->end(), name) == 0) unknown_->push_back(name);
      return steps_.push_back({.variable = 0});
    }
    for (const auto& constant : vocabulary_.constants) known.push_back(constant.first);
    known.emplace_back("pi");
    refuse(fmt::format("the name {} is unknown here. {}", quote(name), suggest(name, known)));
  }

  void call(const std::string& name) {
    const FormulaOperation* function = find_operation(name == "pmin" || name == "pmax" ? name.substr(1) : name);
    const auto& over_pattern = pattern_functions();
    const auto pattern_function = std::find_if(
        over_pattern.begin(), over_pattern.end(),
        [&](const PatternFunction& each) { return each.name == replace_all(name, "neighbor", "neighbour"); });
    if (function == nullptr && pattern_function == over_pattern.end()) {
      auto known = names_in(over_pattern);
      for (const FormulaOperation& operation : operations()) {
        if (is_letter(operation.name[0])) known.emplace_back(operation.name);
      }
      refuse(fmt::format("there is no function {}. {}", quote(name), suggest(name, known)));
    }
    if (function == nullptr && !vocabulary_.random)
      refuse(name + "() needs the finished pattern, so it can be used only in a study's marks and columns");
    if (function != nullptr && function->draw != nullptr && !vocabulary_.random)
      refuse(name + "() is random, and only a formula for marks may be random");
    take(name);
    take("(");
    const std::size_t wanted = function != nullptr ? function->arguments : pattern_function->arguments;
    std::vector<std::size_t> starts;
    do {
      starts.push_back(steps_.size());
      expression(kOr);
    } while (starts.size() <= wanted && take(","));
    if (starts.size() != wanted) refuse(name + "() takes " + counted(wanted, "argument"));
    expect_closing_bracket();
    if (function != nullptr) {
      steps_.push_back({.operation = function});
    } else {
      fold_into_term(starts[0], {.function = std::string(pattern_function->name)}, {starts.begin() + 1, starts.end()});
    }
  }

  std::string_view text_;
  std::string_view rest_;
  const Vocabulary& vocabulary_;
  std::vector<std::string>* unknown_;
  std::vector<Formula::Step> steps_;
  std::size_t depth_ = 0;
};

}  // namespace

std::vector<Formula::Step> parse_formula(std::string_view text, const Vocabulary& vocabulary) {
  return Parser(text, vocabulary).parse();
}

std::vector<std::string> unknown_names(std::string_view text, const Vocabulary& vocabulary) {
  std::vector<std::string> names;
  Parser(text, vocabulary, &names).parse();
  return names;
}

bool is_plain_name(std::string_view name) {
  return !name.empty() && is_letter(name[0]) && std::all_of(name.begin(), name.end(), continues_name);
}

}  // namespace marklab
