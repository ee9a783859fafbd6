#pragma once

#include <string>
#include <vector>

#include "io/formats/rows.hpp"
#include "io/tables/table_layout.hpp"

namespace marklab {

// A row that starts with # is a remark, a point that was commented out, or a point with a tag such as #12.

/// Where nine in ten rows of numbers start with #, the sign belongs to their tags.
void accept_tags(Rows& rows);

/// The table's rows of data. In a workbook, one that starts with # is tagged; in text, only if a number or a colour
/// follows where the others have no number. Where that is in doubt, `notes` says what became of it.
std::vector<std::uint32_t> find_data_rows(const Rows& rows, const TableLayout& layout, bool is_text,
                                          const std::string& name, std::vector<std::string>& notes);

}  // namespace marklab
