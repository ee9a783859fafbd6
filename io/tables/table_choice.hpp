#pragma once

#include <string>
#include <vector>

#include "io/checks/reading_doubt.hpp"
#include "io/formats/layer.hpp"
#include "io/formats/rows.hpp"

namespace marklab {

/// What the user says where a file leaves room for doubt.
struct TableOptions {
  char decimal = 0;
  std::string encoding;
  std::string sheet;
  std::size_t table = 0;            ///< From 1, among those of the file or of the named sheet.
  std::vector<std::string> wanted;  ///< Columns that the right table has.
  bool is_matrix = false;  ///< It has a header, though that may hold numbers, or lack a name for the first column.
};

/// One table of a file.
struct FoundTable {
  Rows rows;
  char separator = 0;  ///< None outside text.
  /// If it was made from a layer: then its first row is the header, and its first two columns are x and y.
  std::optional<ReferenceSystem> system;
  ReadingDoubts doubts;
  bool hides_merged_cells = false;
  std::size_t count = 1;  ///< Of the tables in its text or sheet.
};

/// The table that the options name; or else the one with the most wanted columns, and with coordinates. Of several
/// such sheets it is the first, and several such tables side by side in a text or a sheet are an error.
FoundTable find_table(const File& file, const TableOptions& options);

}  // namespace marklab
