#pragma once

// The parser turns a formula's text into steps in postfix order. Operators bind as they do in R, so -x^2 is -(x^2).
// marklab has its own parser because it must also evaluate formulas on intervals.

#include "core/formula/formula.hpp"

namespace marklab {

/// Throws InputError if the text is not a formula in this vocabulary. The message gives the character at fault.
std::vector<Formula::Step> parse_formula(std::string_view text, const Vocabulary& vocabulary);

/// Returns the variables that a formula mentions and the vocabulary lacks, each once. Any other fault throws as in
/// `parse_formula`.
std::vector<std::string> unknown_names(std::string_view text, const Vocabulary& vocabulary);

/// Whether a formula can mention this name without backticks.
bool is_plain_name(std::string_view name);

}  // namespace marklab
