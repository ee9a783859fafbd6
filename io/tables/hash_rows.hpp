#pragma once

#include <vector>

#include "io/formats/rows.hpp"
#include "io/tables/table_layout.hpp"

namespace marklab {

// A row that starts with # is a remark, a point that was commented out, or a point with a tag such as #12.

/// Where nine in ten rows of numbers start with #, the sign belongs to their tags.
void accept_tags(Rows& rows);

struct DataRows {
  std::vector<std::uint32_t> rows;
  std::vector<std::size_t> commented_lines;
  std::vector<std::size_t> tagged_lines;
};

/// The table's rows of data. In a workbook, one that starts with # is tagged; in text, only if a number or a colour
/// follows where the others have no number.
DataRows find_data_rows(const Rows& rows, const TableLayout& layout, bool is_text);

}  // namespace marklab
