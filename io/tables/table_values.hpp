#pragma once

// Turns what a user typed for a mark or a coordinate into values. The text may be a column's name, a formula of
// columns, or a wildcard pattern. A column's name always wins, so a column named "a-b" is not taken for a difference.

#include <map>
#include <optional>
#include <set>

#include "core/formula/formula.hpp"
#include "core/pattern.hpp"
#include "io/tables/table.hpp"

namespace marklab {

/// The value of each raster at each row's point, by the raster's name. Formulas can use these as they use columns.
using RasterColumns = std::map<std::string, std::vector<double>>;

/// A column of a table, or a formula of its columns. The table must outlive this object.
class TableValues {
 public:
  TableValues(const Table& table, std::size_t column)
      : table_(&table), name_(table.columns()[column]), column_(column) {}

  /// Throws InputError if the text is neither a column nor a formula of columns. Any rasters must outlive this object,
  /// and need their values only when this object's are asked for.
  TableValues(const Table& table, const std::string& text, const RasterColumns* rasters = nullptr);

  /// Returns nothing if the text is neither a column nor a formula of columns.
  static std::optional<TableValues> find(const Table& table, const std::string& text);

  [[nodiscard]] const std::string& name() const { return name_; }
  /// Returns nothing for a formula.
  [[nodiscard]] std::optional<std::size_t> column() const { return column_; }

  /// Returns nothing for a column. The formula's variables are the table's columns.
  [[nodiscard]] const std::optional<Formula>& formula() const { return formula_; }

  /// Returns the numbers of each column that the formula uses. A plain column has no inputs.
  [[nodiscard]] std::map<std::size_t, std::vector<double>> inputs(const std::vector<std::size_t>& rows) const;

  /// Returns NaN where a value is missing. Throws InputError if a cell is no number, or if a formula has no finite
  /// value.
  [[nodiscard]] std::vector<double> numbers(const std::vector<std::size_t>& rows) const;

  /// Returns categories if `as_categories` is set, or if the cells are words. Otherwise it returns numbers, and throws
  /// InputError for a spoilt number such as "12 cm". A formula or a typed column ignores `as_categories`.
  [[nodiscard]] Marks marks(const std::vector<std::size_t>& rows, bool as_categories) const;

 private:
  const Table* table_;
  std::string name_;
  std::optional<std::size_t> column_;
  std::optional<Formula> formula_;
  const RasterColumns* rasters_ = nullptr;  ///< These are the formula's variables after the columns.
};

/// Returns a column's name as a formula must spell it, in backticks if it needs them.
std::string in_formula(const std::string& name);

/// Each text is a column, a formula, or a pattern with * or ?, which stands for all matching columns that are not
/// `taken`. Throws InputError if a text matches nothing, or if a mark is named twice.
std::vector<TableValues> find_marks(const Table& table, const std::vector<std::string>& texts,
                                    const std::set<std::size_t>& taken, const RasterColumns* rasters = nullptr);

}  // namespace marklab
