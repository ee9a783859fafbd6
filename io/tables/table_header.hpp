#pragma once

#include <string>
#include <vector>

#include "io/tables/table_layout.hpp"

namespace marklab {

struct TableHeader {
  std::vector<std::string> names;
  std::vector<std::string> units;
  std::vector<std::pair<std::string, std::size_t>> aliases;  ///< Other names of columns, under two header rows.
  bool has_doubtful_units = false;  ///< The row below the names has neither numbers nor units, nor more names.
};

/// Under two header rows, a column has the lower name, or the upper one where that is blank or a unit, or both where
/// it repeats. A table without a header has columns "1", "2", ...
TableHeader read_header(const Rows& rows, const TableLayout& layout);

}  // namespace marklab
