#pragma once

// Reads .xlsx workbooks without GDAL. Cells come out as the text that a CSV file would hold, so that one table reader
// serves both. A sheet is parsed only when it is asked for.

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "io/formats/rows.hpp"

namespace marklab {

struct SheetCells {
  Rows rows;
  /// These rows are hidden or filtered out in the sheet, but are among `rows` all the same.
  std::vector<std::size_t> hidden_lines;
};

struct Sheet {
  std::string name;
  bool hidden = false;
  std::function<SheetCells()> read;
};

/// Returns the sheets of a workbook, whose `bytes` must outlive them. Numbers are written with the mark `decimal`, and
/// dates as 2024-05-01. A cell that is merged over several rows is repeated in each row. Throws InputError if the
/// workbook is damaged, and so does reading a sheet.
std::vector<Sheet> workbook_sheets(std::string_view bytes, char decimal);

}  // namespace marklab
