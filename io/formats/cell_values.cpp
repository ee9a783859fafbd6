#include "io/formats/cell_values.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "core/base/text.hpp"

namespace marklab {

bool is_missing(std::string_view cell, bool among_categories) {
  constexpr std::array<std::string_view, 12> kAlways{"",    "na",   "n/a",  "#n/a", "#na", "n.a.",
                                                     "nan", "-nan", "null", "<na>", "\\n", "#nv"};
  constexpr std::array<std::string_view, 11> kForNumbers{".",    "-",   "--",      "–",  "—",   "?",
                                                         "none", "nil", "missing", "nd", "n.d."};
  constexpr std::size_t kLongestSpelling = 8;  // Longer cells match none of these, and need not be copied.
  if (cell.size() > kLongestSpelling) return false;
  const std::string word = lower(cell);
  return std::count(kAlways.begin(), kAlways.end(), word) > 0 ||
         (!among_categories && std::count(kForNumbers.begin(), kForNumbers.end(), word) > 0);
}

bool is_date(std::string_view cell) {
  const auto starts_like = [&](std::string_view form) {
    return cell.size() >= form.size() &&
           std::equal(form.begin(), form.end(), cell.begin(), [](char wanted, char given) {
             return wanted == '0' ? given >= '0' && given <= '9' : given == wanted;
           });
  };
  return starts_like("0000-00-00") || starts_like("0000/00/00") || starts_like("00:00:00");
}

bool is_long_integer(std::string_view cell) {
  if (cell.starts_with('-')) cell.remove_prefix(1);
  return cell.find_first_not_of("0123456789") == std::string_view::npos && parse_number(cell) >= kLeastLongInteger;
}

std::string with_plain_date(std::string_view cell) {
  return is_date(cell) ? replace_all(replace_all(cell, "/", "-"), "T", " ") : std::string(cell);
}

bool spells_the_same(std::string_view cell, std::string_view wanted) {
  if (is_date(wanted)) return with_plain_date(cell).starts_with(with_plain_date(wanted));
  if (is_long_integer(cell) && is_long_integer(wanted)) return cell == wanted;
  const auto number = parse_number(wanted);
  return number && parse_number(replace_all(cell, ",", ".")) == number;
}

std::optional<double> number_with(std::string_view cell, char decimal) {
  // The largest double has 309 digits. The limit spares us from copying long texts several times.
  constexpr std::size_t kLongestNumber = 400;
  if (cell.ends_with('%')) cell = trim(cell.substr(0, cell.size() - 1));
  if (decimal == '.' || cell.find('.') == std::string_view::npos) {
    if (const auto plain = parse_number(cell)) return plain;
  }
  if (cell.empty() || cell.size() > kLongestNumber || (cell[0] >= 'A' && cell[0] <= 'z')) return std::nullopt;
  std::string text = replace_all(cell, "−", "-");
  for (const char* gap : {"\u00A0", "\u202F", "\u2009", "’", "'"}) text = replace_all(text, gap, " ");

  // Separators of thousands must stand before every third digit of the whole part, and nowhere else.
  const std::size_t start = text[0] == '-' || text[0] == '+' ? 1 : 0;
  const std::size_t end = std::min(text.find_first_of(decimal == '.' ? ".eE" : ",eE"), text.size());
  if (const std::size_t separator = text.find_first_of(decimal == '.' ? ", " : ". "); separator != std::string::npos) {
    if (separator > end || separator == start || separator > start + 3 || text[start] == '0' ||
        (end - separator) % 4 != 0) {
      return std::nullopt;
    }
    const char mark = text[separator];
    for (std::size_t k = separator; k < text.size(); ++k) {
      if ((text[k] == mark) != (k < end && (k - separator) % 4 == 0)) return std::nullopt;
    }
    std::erase(text, mark);
  }
  if (decimal == ',' && text.find('.') != std::string::npos) return std::nullopt;
  std::replace(text.begin(), text.end(), decimal, '.');
  return parse_number(text);
}

}  // namespace marklab
