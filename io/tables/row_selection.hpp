#pragma once

// Chooses a table's rows by the conditions of --where, and splits them into the subsets of --by.

#include <string>
#include <vector>

#include "io/tables/table.hpp"

namespace marklab {

/// Each label is the name of a column and one of its values.
using Labels = std::vector<std::pair<std::string, std::string>>;

struct RowSubset {
  Labels labels;
  std::vector<std::size_t> rows;

  /// Returns a text such as "site = north, year = 2010".
  [[nodiscard]] std::string name() const;
};

struct SelectedRows {
  RowSubset subset;
  ReadingDoubts doubts;
};

struct SplitRows {
  std::vector<RowSubset> subsets;
  ReadingDoubts doubts;
};

/// Returns the rows that meet every condition, such as plot=3 or dbh>=10. The conditions of equality become the
/// subset's labels. A missing value meets only an equality that spells it, such as dbh=NA. Throws InputError if a
/// condition is malformed, or if no row is left.
SelectedRows select_rows(const Table& table, const std::vector<std::string>& where);

/// Returns a subset for each combination of the columns' values, in the order of first appearance. Without columns, all
/// `rows` form one subset. A row with a missing value is dropped with a doubt. Throws InputError if every row is
/// dropped.
SplitRows split_into_subsets(const Table& table, const std::vector<std::size_t>& columns,
                             const std::vector<std::size_t>& rows);

}  // namespace marklab
