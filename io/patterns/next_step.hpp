#pragma once

// Chooses the command that `inspect` suggests: a first test that answers the doubts about the table, with a mark that
// is likely to be of interest, or a screen if there are many genes. It is only a suggestion, so it may guess where a
// reader must not.

#include "io/patterns/inspection.hpp"

namespace marklab {

/// Returns the options that answer the doubts, where those leave little choice.
OptionValues options_for_doubts(const Inspection& inspection);

/// Returns whether the column is neither a coordinate nor a label of the rows, so that doubts about it as a mark
/// matter.
bool could_be_a_mark(const Table& table, std::size_t column, const Inspection& inspection);

/// Returns whether the table has so many genes, or other counts, that a screen of them all should come first.
bool suits_a_screen(const Table& table, const Inspection& inspection, const RegionOptions& region);

/// Returns the options that name a first mark to try, or none if no column would do. The table is parted by `by`.
OptionValues options_for_first_mark(const Table& table, const Inspection& inspection,
                                    const std::vector<std::string>& by);

}  // namespace marklab
