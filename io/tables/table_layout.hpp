#pragma once

// Guesses the separator of a text, and where the header and the data of a table begin. Files often start with titles,
// comments or settings, so the first row is not assumed to be the header.

#include <optional>
#include <string>
#include <vector>

#include "io/formats/rows.hpp"

namespace marklab {

/// Only this many rows are searched for the separator and the header. A header below more titles than that is missed,
/// and a larger sample is slower, since it is split once for each separator.
inline constexpr std::size_t kSampleRows = 300;

/// `header`, `units` and `first_data` are indices of rows.
struct TableLayout {
  std::optional<std::size_t> header;
  std::optional<std::size_t> units;
  std::size_t first_data = 0;
  std::size_t width = 0;  ///< A typical row of data has this many cells.
  std::size_t numeric_columns = 0;
  bool names_coordinates = false;
};

/// Finds the header among titles and comments. The layout has no header if no row looks like one.
TableLayout find_layout(const Rows& rows);

/// Returns the separator under which the text looks most like a table of numbers with a header. A first line such as
/// "sep=;" settles the matter.
char find_separator(std::string_view text);

}  // namespace marklab
