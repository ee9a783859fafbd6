#pragma once

// A table of results for programs to read. Its columns are typed, so a number reaches R, Python and C++ as the number
// that was computed, and becomes text only when CSV or JSON is written. Tables for people are in text_table.hpp.

#include <string>
#include <variant>
#include <vector>

#include "present/data/text_table.hpp"

namespace marklab {

/// One value of a row, with the name of its column. A number that is not finite counts as missing.
struct Field {
  std::string name;
  std::variant<std::string, double, bool> value;
};

using Fields = std::vector<Field>;

inline Fields operator+(Fields first, const Fields& more) {
  first.insert(first.end(), more.begin(), more.end());
  return first;
}

struct DataTable {
  struct Column {
    /// The types are in the order of the alternatives of `Field::value`.
    enum class Type { kText, kNumber, kFlag };

    std::string name;
    Type type;
    std::vector<std::string> texts;
    std::vector<double> numbers;  ///< A column of flags holds 0 and 1 here.
  };

  std::vector<Column> columns;

  /// Puts each field in the column of its name, which must be of its type. A new name adds a column, and a column that
  /// a row lacks is missing in that row.
  void add_row(const Fields& row);

  /// Appends all rows of another table, each with the fields `labels` in front.
  void add_rows(const Fields& labels, const DataTable& rows);

  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] Fields row(std::size_t index) const;
};

/// Writes each number with the shortest digits that read back exactly, and leaves a missing one blank.
TextTable as_text(const DataTable& table);

inline std::string to_csv(const DataTable& table) { return to_csv(as_text(table)); }

}  // namespace marklab
