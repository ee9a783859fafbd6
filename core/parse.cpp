#include "core/parse.hpp"

#include <charconv>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/choices.hpp"

namespace marklab {

std::uint64_t parse_whole(std::string_view text, std::uint64_t least, std::uint64_t most) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  bool valid = error == std::errc{} && end == text.data() + text.size();
  // Below this limit, a double holds every whole number exactly.
  constexpr double kExactBelow = 0x1p53;
  // R writes 100000 as 1e+05, so a whole number may be written as a real one. But 1.000 may well mean a thousand.
  const bool grouped = text.size() > 4 && text[text.size() - 4] == '.' && text.ends_with("000");
  if (const double real = parse_number(text).value_or(-1); !valid && !grouped && real >= 0 && real < kExactBelow) {
    value = static_cast<std::uint64_t>(real);
    valid = static_cast<double>(value) == real;
  }
  if (!valid || value < least || value > most) fail("{} is not a whole number from {} to {}", quote(text), least, most);
  return value;
}

bool parse_flag(std::string_view text) {
  return parse_choice(text, {"true", "false", "yes", "no", "on", "off"}) % 2 == 0;
}

double parse_positive(std::string_view text) {
  // Within these limits, the products and squares of lengths that marklab forms cannot overflow or vanish.
  constexpr double kLeast = 1e-30;
  constexpr double kMost = 1e30;
  const double value = parse_number(text).value_or(0);
  if (value < kLeast || value > kMost)
    fail("{} is not a positive number (from 1e-30 to 1e30, with a decimal point)", quote(text));
  return value;
}

double parse_not_negative(std::string_view text) { return parse_number(text) == 0 ? 0 : parse_positive(text); }

}  // namespace marklab
