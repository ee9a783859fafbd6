#pragma once

#include <optional>
#include <string_view>

namespace marklab {

/// The usual spellings of a missing number. Fewer count among categories, where "-" or "None" can be a class.
bool is_missing(std::string_view cell, bool among_categories = false);

/// The cell's number if `decimal` is its decimal mark. Thousands may be grouped by the other mark, spaces or
/// apostrophes.
std::optional<double> number_with(std::string_view cell, char decimal);

inline bool is_number(std::string_view cell) { return number_with(cell, '.') || number_with(cell, ','); }

/// Neither a number nor missing.
inline bool is_word(std::string_view cell) { return !is_number(cell) && !is_missing(cell); }

}  // namespace marklab
