#pragma once

#include <string>
#include <vector>

#include "io/read/rows.hpp"

namespace marklab {

/// The cells of an .xlsx workbook's sheet: the named one, or else the first visible one with a table.
Rows read_workbook(std::string_view bytes, const std::string& sheet, std::vector<std::string>& notes);

}  // namespace marklab
