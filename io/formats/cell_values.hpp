#pragma once

#include <optional>
#include <string_view>

namespace marklab {

/// The usual spellings of a missing number. Fewer count among categories, where "-" or "None" can be a class.
bool is_missing(std::string_view cell, bool among_categories = false);

/// The cell's number if `decimal` is its decimal mark. Thousands may be grouped by the other mark, spaces or
/// apostrophes. A per cent sign is dropped.
std::optional<double> number_with(std::string_view cell, char decimal);

inline bool is_number(std::string_view cell) { return number_with(cell, '.') || number_with(cell, ','); }

/// As a workbook's dates and times are shown: 2024-05-01, 13:30:00, or both.
bool is_date(std::string_view cell);

/// Stands for a workbook's formula that has no stored value.
inline constexpr std::string_view kUncalculated = "a formula that was never calculated";

/// Neither a number nor missing.
inline bool is_word(std::string_view cell) { return !is_number(cell) && !is_missing(cell); }

}  // namespace marklab
