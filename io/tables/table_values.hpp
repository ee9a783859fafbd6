#pragma once

#include <optional>
#include <set>

#include "core/formula/formula.hpp"
#include "core/pattern.hpp"
#include "io/tables/table.hpp"

namespace marklab {

/// A column of a table, or else a formula of its columns.
class TableValues {
 public:
  TableValues(const Table& table, std::size_t column)
      : table_(&table), name_(table.columns()[column]), column_(column) {}
  TableValues(const Table& table, const std::string& text);

  /// Nothing if the text is neither.
  static std::optional<TableValues> find(const Table& table, const std::string& text);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::optional<std::size_t> column() const { return column_; }

  /// Not a number where a value is missing.
  [[nodiscard]] std::vector<double> numbers(const std::vector<std::size_t>& rows) const;

  /// Categories if they are asked for, or if the cells are words rather than spoilt numbers.
  [[nodiscard]] Marks marks(const std::vector<std::size_t>& rows, bool as_categories) const;

 private:
  const Table* table_;
  std::string name_;
  std::optional<std::size_t> column_;
  std::optional<Formula> formula_;
};

/// Each text is a column, a formula, or a pattern with * or ? for all matching columns that are not `taken`.
std::vector<TableValues> find_marks(const Table& table, const std::vector<std::string>& texts,
                                    const std::set<std::size_t>& taken);

}  // namespace marklab
