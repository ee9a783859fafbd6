#pragma once

#include <string>
#include <vector>

#include "io/tables/table.hpp"

namespace marklab {

/// Columns, each with one of its values.
using Labels = std::vector<std::pair<std::string, std::string>>;

struct RowSubset {
  Labels labels;
  std::vector<std::size_t> rows;

  /// "site = north, year = 2010".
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

/// The rows that meet every condition, such as plot=3 or dbh>=10, labelled by those of equality. A row with a missing
/// value meets only an equality that spells it.
SelectedRows select_rows(const Table& table, const std::vector<std::string>& where);

/// The rows for each combination of the columns' values, in the order of first appearance. A row with a missing value
/// is in none, and a doubt says so.
SplitRows split_into_subsets(const Table& table, const std::vector<std::size_t>& columns,
                             const std::vector<std::size_t>& rows);

}  // namespace marklab
