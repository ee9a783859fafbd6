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

/// The rows that meet every condition, such as plot=3 or dbh>=10, labelled by those of equality. A row with a missing
/// value meets only an equality that spells it.
RowSubset select_rows(const Table& table, const std::vector<std::string>& where, std::vector<std::string>& notes);

/// The rows for each combination of the columns' values, in the order of first appearance. A row with a missing value
/// is in none, and `notes` says so.
std::vector<RowSubset> split_rows(const Table& table, const std::vector<std::size_t>& columns,
                                  const std::vector<std::size_t>& rows, std::vector<std::string>& notes);

}  // namespace marklab
