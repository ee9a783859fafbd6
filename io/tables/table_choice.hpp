#pragma once

// Picks one table from a file, which may have several sheets or layers, or several tables below each other. The choice
// goes by the columns that the user named, so the same file can yield different tables for different commands.

#include <string>
#include <vector>

#include "io/checks/reading_doubt.hpp"
#include "io/formats/layer.hpp"
#include "io/formats/rows.hpp"

namespace marklab {

/// What the user says about a file where it could be read in several ways. An empty or zero field is left to the
/// reader.
struct TableOptions {
  char decimal = 0;
  std::string encoding;
  std::string sheet;
  std::size_t table = 0;            ///< Tables are counted from 1, through the whole file or within the named sheet.
  std::vector<std::string> wanted;  ///< The right table has columns with these names.
  /// A matrix of marks always has a header, even one that holds numbers or lacks a name for the first column.
  bool is_matrix = false;
  /// The user calls columns by number, so an export without a header does not get the names of its columns.
  bool keeps_column_numbers = false;
};

/// The rows of one table, with its header and any titles still among them.
struct FoundTable {
  Rows rows;
  std::string format;  ///< The format in words, with the name of the sheet or the layer.
  char separator = 0;  ///< This is 0 unless the file is delimited text.
  /// Only a table that was made from a layer has a system. Its first row is then the header, and its first two columns
  /// are x and y.
  std::optional<ReferenceSystem> system;
  ReadingDoubts doubts;
  bool has_key = false;  ///< The last column is the key of a layer's features.
  bool hides_merged_cells = false;
  std::size_t count = 1;  ///< The text or sheet has this many tables.
};

/// Returns the table that the options name. Otherwise it prefers a table with numbers, then with the most wanted
/// columns, and then with coordinates. Of equally good sheets the first is taken. Throws InputError if two tables of
/// one text or sheet, or two layers, are equally good.
FoundTable find_table(const File& file, const TableOptions& options);

}  // namespace marklab
