#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace marklab {

std::string lower(std::string_view text);

/// Without the white space at either end, no-break spaces included.
std::string_view trim(std::string_view text);

std::string join(std::span<const std::string> parts, std::string_view separator = ", ");
std::vector<std::string> split(std::string_view text, char separator);
std::string replace_all(std::string_view text, std::string_view from, std::string_view to);

/// The name's index in the list, to which it is added if it is new.
std::uint32_t place_in(std::vector<std::string>& names, const std::string& name);

/// The number of UTF-8 characters.
std::size_t text_width(std::string_view text);

/// At most `width` characters, ending in an ellipsis if any were cut.
std::string shorten(std::string_view text, std::size_t width);

/// With spaces for control characters, so that it cannot steer a terminal or break a line.
std::string printable(std::string_view text);

/// A finite number with a decimal point, if the whole text is one. Never depends on the locale.
std::optional<double> parse_number(std::string_view text);

std::optional<double> environment_number(const char* name);

/// Rounded to `digits` significant ones for people, with an exponent only for extreme sizes.
std::string rounded(double value, int digits = 4);

/// In the unit that suits it: "3.1 ms", "12 s", "4.5 h".
std::string format_seconds(double seconds);

/// "1 row", "2 rows".
std::string counted(std::uint64_t count, std::string_view noun);

/// Keeps the first `most` parts of a list. Any others become one part, such as "and 2 more rows" followed by `ending`.
void cut_list(std::vector<std::string>& parts, std::size_t most, std::string_view noun, std::string_view ending = "");

/// The shortest digits that read back exactly; empty for not a number.
std::string exact_number(double value);

std::string shell_quote(std::string_view word);

}  // namespace marklab
