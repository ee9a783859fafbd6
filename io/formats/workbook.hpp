#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "io/formats/rows.hpp"

namespace marklab {

struct SheetCells {
  Rows rows;
  std::vector<std::size_t> hidden_lines;
};

struct Sheet {
  std::string name;
  bool hidden = false;
  std::function<SheetCells()> read;
};

/// The sheets of an .xlsx workbook, whose bytes must outlive them. Their numbers are written with this decimal mark,
/// their dates as 2024-05-01, and a cell that is merged over several rows stands in each.
std::vector<Sheet> workbook_sheets(std::string_view bytes, char decimal);

}  // namespace marklab
