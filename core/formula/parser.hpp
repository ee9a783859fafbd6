#pragma once

#include "core/formula/formula.hpp"

namespace marklab {

/// An error gives the character at fault.
std::vector<Formula::Step> parse_formula(std::string_view text, const Vocabulary& vocabulary);

/// The names that a formula mentions beyond the vocabulary.
std::vector<std::string> unknown_names(std::string_view text, const Vocabulary& vocabulary);

/// Whether a formula can mention this name without backticks.
bool is_plain_name(std::string_view name);

}  // namespace marklab
