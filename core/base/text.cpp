#include "core/base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>

// libc++ reads doubles only from version 20 on, and on few releases of macOS. GCC's library uses fast_float itself.
#ifdef _LIBCPP_VERSION
#include <fast_float/fast_float.h>
using fast_float::from_chars;
#else
using std::from_chars;
#endif

namespace marklab {
namespace {

/// A number of this size has too many digits to read at a glance, and is written with an exponent.
constexpr double kLeastSizeWithExponent = 1e12;

/// In UTF-8, every byte but a character's first has the form 10xxxxxx.
bool starts_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U; }

}  // namespace

std::string lower(std::string_view text) {
  std::string result(text);
  for (char& letter : result) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return result;
}

std::string_view trim(std::string_view text) {
  constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
  const auto blank = [](char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r'); };
  while (!text.empty() && (blank(text.front()) || text.starts_with(kNoBreakSpace))) {
    text.remove_prefix(blank(text.front()) ? 1 : 2);
  }
  while (!text.empty() && (blank(text.back()) || text.ends_with(kNoBreakSpace))) {
    text.remove_suffix(blank(text.back()) ? 1 : 2);
  }
  return text;
}

std::string join(std::span<const std::string> parts, std::string_view separator) {
  std::string result;
  for (std::size_t k = 0; k < parts.size(); ++k) result.append(k == 0 ? "" : separator).append(parts[k]);
  return result;
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    parts.emplace_back(text.substr(start, end - start));
    start = end + 1;
  }
  return parts;
}

std::vector<std::string> split_list(std::string_view list) {
  std::vector<std::string> parts;
  int depth = 0;
  bool is_quoted = false;
  for (std::size_t start = 0, k = 0; k <= list.size(); ++k) {
    if (k < list.size()) {
      is_quoted = is_quoted != (list[k] == '"');
      if (!is_quoted) depth += static_cast<int>(list[k] == '(') - static_cast<int>(list[k] == ')');
      if (list[k] != ',' || depth > 0 || is_quoted) continue;
    }
    parts.emplace_back(trim(list.substr(start, k - start)));
    start = k + 1;
  }
  return parts;
}

std::string replace_all(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (std::size_t found = text.find(from); found != std::string_view::npos; found = text.find(from)) {
    result.append(text.substr(0, found)).append(to);
    text.remove_prefix(found + from.size());
  }
  return result.append(text);
}

std::uint32_t place_in(std::vector<std::string>& names, const std::string& name) {
  const std::size_t place = std::find(names.begin(), names.end(), name) - names.begin();
  if (place == names.size()) names.push_back(name);
  return place;
}

std::size_t text_width(std::string_view text) { return std::count_if(text.begin(), text.end(), starts_character); }

std::string shorten(std::string_view text, std::size_t width) {
  if (text_width(text) <= width) return std::string(text);
  std::size_t end = 0;
  for (std::size_t seen = 0; !starts_character(text[end]) || ++seen < width;) ++end;
  return std::string(text.substr(0, end)) + "…";
}

std::vector<std::string> break_lines(std::string_view text, std::size_t width, std::size_t most_lines) {
  std::vector<std::string> lines(1);
  for (const std::string& word : split(text, ' ')) {
    if (!lines.back().empty() && text_width(lines.back()) + text_width(word) >= width && lines.size() < most_lines)
      lines.emplace_back();
    lines.back().append(lines.back().empty() ? "" : " ").append(word);
  }
  return lines;
}

std::string printable(std::string_view text) {
  std::string result(text);
  std::replace_if(
      result.begin(), result.end(), [](unsigned char byte) { return byte < 0x20 || byte == 0x7F; }, ' ');
  return result;
}

std::optional<double> take_number(std::string_view& text) {
  double value = 0;
  const auto [end, error] = from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{}) return std::nullopt;
  text.remove_prefix(end - text.data());
  return value;
}

std::optional<double> parse_number(std::string_view text) {
  if (text.size() > 1 && text[0] == '+' && text[1] != '-') text.remove_prefix(1);
  const auto value = take_number(text);
  return value && text.empty() && std::isfinite(*value) ? value : std::nullopt;
}

std::string environment_text(const char* name) {
  const char* text = std::getenv(name);
  return text != nullptr ? text : "";
}

std::optional<double> environment_number(const char* name) { return parse_number(environment_text(name)); }

std::string rounded(double value, int digits) {
  const double size = std::abs(value);
  if (size >= std::pow(10.0, digits) - 0.5 && size < kLeastSizeWithExponent) return fmt::format("{:.0f}", value);
  // Adding 0 turns -0 into 0.
  return fmt::format("{:.{}g}", value + 0.0, digits);
}

std::string format_seconds(double seconds) {
  if (seconds < 1) return rounded(1000 * seconds, 2) + " ms";
  // Seconds and minutes are each used up to 100, as far as two digits reach.
  if (seconds < 100) return rounded(seconds, 2) + " s";
  return seconds < 6000 ? rounded(seconds / 60, 2) + " min" : rounded(seconds / 3600, 2) + " h";
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

void cut_list(std::vector<std::string>& parts, std::size_t most, std::string_view noun, std::string_view ending) {
  if (parts.size() <= most) return;
  parts[most] = fmt::format("and {}{}", counted(parts.size() - most, fmt::format("more {}", noun)), ending);
  parts.resize(most + 1);
}

std::string exact_number(double value) { return std::isfinite(value) ? fmt::format("{}", value) : ""; }

std::string shell_quote(std::string_view word) {
  const auto safe = [](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
           std::string_view("_-+=.,/:@").find(c) != std::string_view::npos;
  };
  if (!word.empty() && std::all_of(word.begin(), word.end(), safe)) return std::string(word);
  return '\'' + replace_all(word, "'", "'\\''") + '\'';
}

}  // namespace marklab
