#include "core/base/spelling.hpp"

#include <fmt/format.h>

#include <utility>

#include "core/base/text.hpp"

namespace marklab {
namespace {

thread_local Front current_front = Front::kProgram;

}  // namespace

SpellingScope::SpellingScope(Front front) : before_(std::exchange(current_front, front)) {}
SpellingScope::~SpellingScope() { current_front = before_; }

std::string spelt(std::string_view name, std::string_view value) {
  const bool flag = value == "true";
  if (current_front == Front::kProgram) {
    return "--" + replace_all(name, "_", "-") + (value.empty() || flag ? "" : " " + shell_quote(printable(value)));
  }
  if (value.empty()) return std::string(name);
  const std::string quoted = '"' + replace_all(printable(value), "\"", "\\\"") + '"';
  const std::string literal = parse_number(value) ? std::string(value) : quoted;
  switch (current_front) {
    case Front::kR: return fmt::format("{} = {}", name, flag ? "TRUE" : literal);
    case Front::kPython: return fmt::format("{}={}", name, flag ? "True" : literal);
    case Front::kCpp: return fmt::format("{{\"{}\", {}}}", name, quoted);
    default: return fmt::format("{}: {}", name, printable(value));
  }
}

std::string describe_unused(std::string_view name, std::string_view reason) {
  return fmt::format("{} has no effect, because {}.", spelt(name), reason);
}

}  // namespace marklab
