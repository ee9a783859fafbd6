#pragma once

// Recognises what the text of one cell stands for: a number, a date, a missing value or a word. A cell such as 1,250 is
// a number under either decimal mark, so only the table can say which number it is.

#include <optional>
#include <string>
#include <string_view>

namespace marklab {

/// Returns whether the cell is one of the usual spellings of a missing value. Fewer spellings count among categories,
/// where "-" or "None" can be a class.
bool is_missing(std::string_view cell, bool among_categories = false);

/// Returns the cell's number if `decimal` is its decimal mark, or nothing if it is then no number. Thousands may be
/// separated by the other mark, by spaces or by apostrophes. A per cent sign is dropped, so 12% is 12.
std::optional<double> number_with(std::string_view cell, char decimal);

inline bool is_number(std::string_view cell) { return number_with(cell, '.') || number_with(cell, ','); }

/// Returns whether the cell starts like 2024-05-01, 2024/05/01 or 13:30:00.
bool is_date(std::string_view cell);

/// From this size on, a double cannot tell every whole number from the next.
inline constexpr double kLeastLongInteger = 9007199254740992;  // This is 2^53.

/// Returns whether the cell is a whole number of at least that size, written in full. Instruments give cells such
/// names, which must be compared as text.
bool is_long_integer(std::string_view cell);

/// Returns a date with hyphens, and with a space before its time. Any other cell is returned as it is.
std::string with_plain_date(std::string_view cell);

/// Returns whether the cell spells the `wanted` number or date in another way, as 6.0 does 6. A time on the wanted day
/// counts too.
bool spells_the_same(std::string_view cell, std::string_view wanted);

/// The workbook reader puts this text in a cell whose formula has no stored value.
inline constexpr std::string_view kUncalculated = "a formula that was never calculated";

/// A word is any cell that is neither a number nor missing.
inline bool is_word(std::string_view cell) { return !is_number(cell) && !is_missing(cell); }

}  // namespace marklab
