#pragma once

// These helpers work on UTF-8 text, and turn numbers into text and back. None of them depends on the locale.

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace marklab {

/// Lowers the ASCII letters only.
std::string lower(std::string_view text);

/// Returns the text without the white space at either end. No-break spaces count as white space.
std::string_view trim(std::string_view text);

std::string join(std::span<const std::string> parts, std::string_view separator = ", ");

/// Empty parts are kept, so the result always has at least one part.
std::vector<std::string> split(std::string_view text, char separator);

/// Splits a list at the commas that are outside brackets and double quotes, and trims the parts.
std::vector<std::string> split_list(std::string_view list);

/// `from` must not be empty.
std::string replace_all(std::string_view text, std::string_view from, std::string_view to);

/// Returns the name's index in the list, and first appends the name if it is new.
std::uint32_t place_in(std::vector<std::string>& names, const std::string& name);

/// Returns the number of UTF-8 characters.
std::size_t text_width(std::string_view text);

/// Returns at most `width` characters, of which the last is an ellipsis if any were cut.
std::string shorten(std::string_view text, std::size_t width);

/// Breaks a text at its spaces into lines of at most `width` characters. A line is longer only if it is a single word,
/// or if it is the last of `most_lines` and so holds the rest of the text.
std::vector<std::string> break_lines(std::string_view text, std::size_t width, std::size_t most_lines = SIZE_MAX);

/// Replaces control characters by spaces, so that the text cannot steer a terminal or break a line.
std::string printable(std::string_view text);

/// If the text starts with a number that a double can hold, removes that number from the text and returns it. The
/// syntax is that of std::from_chars.
std::optional<double> take_number(std::string_view& text);

/// Returns the number if the whole text is one finite number, and nothing otherwise. The decimal mark is a point.
std::optional<double> parse_number(std::string_view text);

/// Returns an empty text if the environment variable is not set.
std::string environment_text(const char* name);

/// Returns nothing if the environment variable is not set, or is not a number.
std::optional<double> environment_number(const char* name);

/// Rounds to `digits` significant digits for people to read. A large number keeps all its whole digits, and only
/// extreme sizes get an exponent.
std::string rounded(double value, int digits = 4);

/// Returns a duration in the unit that suits it, such as "3.1 ms", "12 s" or "4.5 h".
std::string format_seconds(double seconds);

/// Returns a count with its noun, such as "1 row" or "2 rows". The plural always adds an s.
std::string counted(std::uint64_t count, std::string_view noun);

/// Keeps the first `most` parts of a list. Any others become one part, such as "and 2 more rows" followed by `ending`.
void cut_list(std::vector<std::string>& parts, std::size_t most, std::string_view noun, std::string_view ending = "");

/// Returns the shortest digits that read back exactly, or an empty text if the value is not finite.
std::string exact_number(double value);

/// Returns the word as a POSIX shell must be given it, in quotes only if they are needed.
std::string shell_quote(std::string_view word);

}  // namespace marklab
