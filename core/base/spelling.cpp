#include "core/base/spelling.hpp"

#include <fmt/format.h>

#include <utility>

#include "core/base/text.hpp"

namespace marklab {
namespace {

thread_local Front current_front = Front::kProgram;

std::string string_literal(std::string_view value) {
  return '"' + replace_all(replace_all(printable(value), "\\", "\\\\"), "\"", "\\\"") + '"';
}

}  // namespace

SpellingScope::SpellingScope(Front front) : before_(std::exchange(current_front, front)) {}
SpellingScope::~SpellingScope() { current_front = before_; }

std::string spelt(std::string_view name, std::string_view value) {
  const bool flag = value == "true";
  if (current_front == Front::kProgram) {
    return "--" + replace_all(name, "_", "-") + (value.empty() || flag ? "" : " " + shell_quote(printable(value)));
  }
  if (value.empty()) return std::string(name);
  const std::string quoted = string_literal(value);
  const std::string literal = parse_number(value) ? std::string(value) : quoted;
  switch (current_front) {
    case Front::kR: return fmt::format("{} = {}", name, flag ? "TRUE" : literal);
    case Front::kPython: return fmt::format("{}={}", name, flag ? "True" : literal);
    case Front::kCpp: return fmt::format("{{\"{}\", {}}}", name, quoted);
    default: return fmt::format("{}: {}", name, printable(value));
  }
}

std::string spelt_list(std::string_view name, const std::vector<std::string>& values) {
  const bool is_one_list = values.size() > 1 && (current_front == Front::kR || current_front == Front::kPython);
  std::vector<std::string> parts;
  parts.reserve(values.size());
  for (const std::string& value : values) parts.push_back(is_one_list ? string_literal(value) : spelt(name, value));
  if (!is_one_list) return spelt_together(parts);
  return current_front == Front::kR ? fmt::format("{} = c({})", name, join(parts))
                                    : fmt::format("{}=[{}]", name, join(parts));
}

std::string spelt_together(const std::vector<std::string>& options) {
  return join(options, current_front == Front::kProgram ? " " : ", ");
}

std::string spelt_call(const std::string& command, const std::string& data, std::vector<std::string> options) {
  const auto with_first = [&](const std::string& first) {
    options.insert(options.begin(), first);
    return spelt_together(options);
  };
  const std::string function =
      command == "inspect" ? "inspect_data" : (command == "screen" ? "screen_marks" : "mark_" + command);
  const std::string value = data.empty() ? "data" : string_literal(data);
  switch (current_front) {
    case Front::kR: return fmt::format("{}({})", function, with_first(value));
    case Front::kPython: return fmt::format("marklab.{}({})", function, with_first("data=" + value));
    case Front::kCpp:
      return data.empty() ? fmt::format("marklab::command(\"{}\", {{{}}}, data)", command, spelt_together(options))
                          : fmt::format("marklab::command(\"{}\", {{{}}})", command, with_first(spelt("data", data)));
    default:
      return fmt::format("marklab {} {}", command,
                         with_first(shell_quote(printable(data.size() > 1 && data[0] == '-' ? "./" + data : data))));
  }
}

std::string describe_unused(std::string_view name, std::string_view reason) {
  return fmt::format("{} has no effect, because {}.", spelt(name), reason);
}

}  // namespace marklab
