#pragma once

// Says what one column of a table holds, by reading it just as a test would read a mark.

#include <string>
#include <vector>

#include "io/checks/reading_doubt.hpp"
#include "io/tables/table.hpp"

namespace marklab {

struct ColumnSummary {
  /// A column of kNames has no value twice. One of kUnreadable would be refused as a mark or a coordinate.
  enum class Kind { kNumbers, kWholeNumbers, kCategories, kNames, kDates, kEmpty, kUnreadable };

  std::string name;
  Kind kind = Kind::kEmpty;
  std::size_t missing = 0;
  std::size_t distinct = 0;
  double least = kNaN;
  double most = kNaN;
  /// These are the first few categories or names, or the first and the last date.
  std::vector<std::string> examples;
  std::string problem;   ///< This says why the column is unreadable.
  ReadingDoubts doubts;  ///< A test would have these doubts about the column as a mark.

  [[nodiscard]] bool holds_numbers() const { return kind == Kind::kNumbers || kind == Kind::kWholeNumbers; }
};

ColumnSummary summarise_column(const Table& table, std::size_t column);

}  // namespace marklab
