#pragma once

// Decides what a row that starts with # is. It may be a remark, a point that was commented out, or a point whose first
// cell is a tag such as #12.

#include <vector>

#include "io/formats/rows.hpp"
#include "io/tables/table_layout.hpp"

namespace marklab {

/// If more than 90% of the rows of numbers start with #, the sign belongs to their tags, and they are marked as data.
void accept_tags(Rows& rows);

struct DataRows {
  std::vector<std::uint32_t> rows;
  std::vector<std::size_t> commented_lines;  ///< These rows look like data, but were left out as comments.
  /// These rows were kept, although their # might have been meant as a comment.
  std::vector<std::size_t> tagged_lines;
};

/// Returns the table's rows of data. In a workbook, a full row of numbers that starts with # is kept. In text, it is
/// kept only if a number or a colour follows the sign, and the other rows do not start with a number.
DataRows find_data_rows(const Rows& rows, const TableLayout& layout, bool is_text);

}  // namespace marklab
