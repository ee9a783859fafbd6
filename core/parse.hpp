#pragma once

// Reads the values of options from the text that the user gave. Each function throws InputError, which quotes the text
// and says what was expected. The caller adds the option's name.

#include <cstdint>
#include <string_view>

namespace marklab {

std::uint64_t parse_whole(std::string_view text, std::uint64_t least, std::uint64_t most);

/// Takes true, yes and on, and their opposites, in any case.
bool parse_flag(std::string_view text);

/// Takes a number from 1e-30 to 1e30.
double parse_positive(std::string_view text);

/// Takes 0, or a number that `parse_positive` takes.
double parse_not_negative(std::string_view text);

}  // namespace marklab
