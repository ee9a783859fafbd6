#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/formats/rows.hpp"

namespace marklab {

/// The rows that are looked at to find the separator and the header.
inline constexpr std::size_t kSampleRows = 300;

struct TableLayout {
  std::optional<std::size_t> header;
  std::optional<std::size_t> units;
  std::size_t first_data = 0;
  std::size_t width = 0;  ///< Of a typical row of data.
  std::size_t numeric_columns = 0;
  bool names_coordinates = false;
};

/// Finds the header among titles and comments.
TableLayout find_layout(const Rows& rows);

/// The separator under which the text looks most like a table of numbers with a header.
char find_separator(std::string_view text);

}  // namespace marklab
