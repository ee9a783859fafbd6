#include "core/formula/parser.hpp"

#include <array>
#include <charconv>
#include <numbers>

#include "core/base/error.hpp"
#include "core/base/text.hpp"

namespace marklab {
namespace {

enum Precedence { kOr, kAnd, kNot, kComparison, kSum, kProduct, kModulo, kSign, kPower };

struct Infix {
  std::string_view spelling;
  std::string_view name;
  Precedence precedence;
};

// Longer spellings come first.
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

const FormulaOperation* find_operation(std::string_view name, std::size_t arguments = 0) {
  for (const FormulaOperation& operation : operations()) {
    if (operation.name == name && (arguments == 0 || operation.arguments == arguments)) return &operation;
  }
  return nullptr;
}

class Parser {
 public:
  Parser(std::string_view text, const Vocabulary& vocabulary) : text_(text), rest_(text), vocabulary_(vocabulary) {}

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

  bool take(std::string_view token) {
    rest_ = trim(rest_);
    if (!rest_.starts_with(token)) return false;
    rest_.remove_prefix(token.size());
    return true;
  }

  void close() {
    if (!take(")")) refuse("a ')' or an operator is missing");
  }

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
      expression(infix->precedence == kPower ? kPower : infix->precedence + 1);
      steps_.push_back({find_operation(infix->name, 2)});
    }
    --depth_;
  }

  void operand() {
    if (take("+")) return expression(kSign);
    for (const auto& [symbol, precedence] : {std::pair{"-", kSign}, {"!", kNot}}) {
      if (!take(symbol)) continue;
      expression(precedence);
      return steps_.push_back({find_operation(symbol, 1)});
    }
    if (take("(")) {
      expression(kOr);
      return close();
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

  void number() {
    double value = 0;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (error != std::errc{}) refuse("this is not a number that can be held");
    rest_.remove_prefix(end - rest_.data());
    if (depth_ == 1 && rest_.starts_with(',')) refuse("write decimals with a point");
    steps_.push_back({.number = value});
  }

  void variable(const std::string& name) {
    auto known = vocabulary_.variables;
    if (const auto found = std::find(known.begin(), known.end(), name); found != known.end()) {
      return steps_.push_back({.variable = static_cast<int>(found - known.begin())});
    }
    if (vocabulary_.constants.contains(name)) return steps_.push_back({.number = vocabulary_.constants.at(name)});
    if (name == "pi") return steps_.push_back({.number = std::numbers::pi});
    for (const auto& constant : vocabulary_.constants) known.push_back(constant.first);
    known.emplace_back("pi");
    refuse(fmt::format("the name {} is unknown here. {}", quote(name), suggest(name, known)));
  }

  void call(const std::string& name) {
    const FormulaOperation* function = find_operation(name == "pmin" || name == "pmax" ? name.substr(1) : name);
    if (function == nullptr) {
      std::vector<std::string> known;
      for (const FormulaOperation& operation : operations()) {
        if (is_letter(operation.name[0])) known.emplace_back(operation.name);
      }
      refuse(fmt::format("there is no function {}. {}", quote(name), suggest(name, known)));
    }
    if (function->draw != nullptr && !vocabulary_.random) refuse(name + "() is random, and only marks may be");
    take(name);
    take("(");
    std::size_t given = 0;
    do {
      expression(kOr);
    } while (++given <= function->arguments && take(","));
    if (given != function->arguments) refuse(name + "() takes " + counted(function->arguments, "argument"));
    close();
    steps_.push_back({function});
  }

  std::string_view text_;
  std::string_view rest_;
  const Vocabulary& vocabulary_;
  std::vector<Formula::Step> steps_;
  std::size_t depth_ = 0;
};

}  // namespace

std::vector<Formula::Step> parse_formula(std::string_view text, const Vocabulary& vocabulary) {
  return Parser(text, vocabulary).parse();
}

bool is_plain_name(std::string_view name) {
  return !name.empty() && is_letter(name[0]) && std::all_of(name.begin(), name.end(), continues_name);
}

}  // namespace marklab
