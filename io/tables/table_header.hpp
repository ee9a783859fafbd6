#pragma once

// Makes the names of the columns from a header of one or two rows.

#include <string>
#include <vector>

#include "io/tables/table_layout.hpp"

namespace marklab {

struct TableHeader {
  std::vector<std::string> names;
  std::vector<std::string> units;
  /// Under two header rows, a column is also known by these other names.
  std::vector<std::pair<std::string, std::size_t>> aliases;
  /// The row below the names was taken for units, although it holds no known unit.
  bool has_doubtful_units = false;
};

/// Under two header rows, a column takes the lower name. It takes the upper name where the lower one is blank or a
/// unit, and both names where the lower one repeats. A table without a header has the columns "1", "2" and so on.
TableHeader read_header(const Rows& rows, const TableLayout& layout);

}  // namespace marklab
