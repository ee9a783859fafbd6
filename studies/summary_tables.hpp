#pragma once

// Lays out a study's rates for people. Without variants there is one table, with the weightings side by side. With
// variants, each measure has a table in which the variants are side by side, and the paired differences have their own.

#include <string>
#include <vector>

#include "present/data/text_table.hpp"
#include "present/format.hpp"
#include "studies/tally.hpp"

namespace marklab {

/// What follows each rate in a table.
enum class Uncertainty { kStandardError, kInterval };

/// Returns the tables, with rates in per cent. `split_to_width` fits a table of variants to `width` characters.
std::vector<TextTable> summary_tables(const Tally& tally, Uncertainty uncertainty, std::size_t width);

/// Returns the tables as one text, for a terminal, Markdown or LaTeX.
std::string format_summary_tables(const Tally& tally, Format format);

}  // namespace marklab
