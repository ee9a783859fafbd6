#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/pattern.hpp"
#include "io/checks/reading_doubt.hpp"
#include "io/formats/rows.hpp"
#include "io/formats/text_file.hpp"
#include "io/matrix/joined_marks.hpp"
#include "io/tables/table_choice.hpp"
#include "io/tables/table_header.hpp"

namespace marklab {

/// Columns that a library's caller has in memory, and so knows the types of.
struct GivenColumns {
  std::vector<Marks> columns;

  /// Where the coordinates come apart from the marks, the places of the columns that follow those.
  std::optional<std::size_t> x, y, z, intensity, strata;
};

/// Returns "FILE, row N, column 'NAME'", with which a message about a cell starts.
std::string cell_place(std::string_view file, std::size_t line, std::string_view column);

/// A user's table, from delimited text, a workbook or a layer of points. A table without a header has columns "1", "2",
/// ...
class Table {
 public:
  explicit Table(const File& file, const TableOptions& options = {});
  Table(std::string name, GivenColumns given);

  /// Appends the marks as columns. A name that is taken gets a number.
  void join(JoinedMarks marks);

  [[nodiscard]] const JoinedMarks* joined() const { return joined_ ? &*joined_ : nullptr; }

  /// The columns that come before those.
  [[nodiscard]] std::span<const std::string> own_columns() const {
    return std::span(columns()).first(columns().size() - (joined_ ? joined_->names().size() : 0));
  }

  /// A column whose type is known, as it is joined or was given in memory.
  [[nodiscard]] bool is_typed(std::size_t column) const { return given_ || column >= own_columns().size(); }
  [[nodiscard]] Marks typed_column(std::size_t column, std::span<const std::size_t> rows) const;

  /// Nothing for a file of text.
  [[nodiscard]] const GivenColumns* given() const { return given_ ? &*given_ : nullptr; }

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::vector<std::string>& columns() const { return header_.names; }
  [[nodiscard]] std::string_view unit(std::size_t column) const {
    return column < header_.units.size() ? std::string_view(header_.units[column]) : "";
  }
  /// Only a layer has one. Its first two columns are then x and y.
  [[nodiscard]] const std::optional<ReferenceSystem>& system() const { return system_; }
  /// Of the tables beside which it stands, itself included.
  [[nodiscard]] std::size_t table_count() const { return table_count_; }
  [[nodiscard]] bool hides_merged_cells() const { return hides_merged_cells_; }
  [[nodiscard]] bool has_header() const { return has_header_; }
  [[nodiscard]] const ReadingDoubts& doubts() const { return doubts_; }
  [[nodiscard]] std::size_t size() const { return given_ ? given_->columns[0].values.size() : data_rows_.size(); }
  [[nodiscard]] std::vector<std::size_t> all_rows() const;

  /// The row's number in the file, as an editor or a spreadsheet shows it.
  [[nodiscard]] std::size_t line(std::size_t row) const { return given_ ? row + 1 : rows_[data_rows_[row]].line; }
  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const {
    return is_typed(column) ? given_text(column)[row] : rows_.cell(data_rows_[row], column);
  }

  /// The cell as a category or a group; empty if it is missing.
  [[nodiscard]] std::string_view label(std::size_t row, std::size_t column) const;

  /// By its exact name, or else by the one name that differs only in case or spacing.
  [[nodiscard]] std::size_t column(std::string_view name) const;

  [[nodiscard]] std::optional<std::size_t> find_column(std::string_view name) const;

  /// Not a number where a value is missing. A word, or a number that could be read in two ways, is an error.
  [[nodiscard]] std::vector<double> numbers(std::size_t column, std::span<const std::size_t> rows,
                                            bool infinite_is_missing = false) const;

  /// "FILE, row N, column 'NAME'".
  [[nodiscard]] std::string place(std::size_t row, std::size_t column) const;

 private:
  [[nodiscard]] const std::vector<std::string>& given_text(std::size_t column) const;
  void lay_out(char separator, bool is_matrix);
  [[nodiscard]] bool has_row_names(std::size_t header, char separator) const;
  [[nodiscard]] char decimal_mark(std::size_t column, std::span<const std::size_t> rows) const;

  std::string name_;
  std::optional<GivenColumns> given_;
  std::optional<JoinedMarks> joined_;
  mutable std::map<std::size_t, std::vector<std::string>> given_texts_;
  Rows rows_;
  TableHeader header_;
  std::optional<ReferenceSystem> system_;
  std::size_t table_count_ = 1;
  std::vector<std::uint32_t> data_rows_;
  ReadingDoubts doubts_;
  bool has_header_ = false;
  bool hides_merged_cells_ = false;
  char given_decimal_ = 0;
  bool shows_decimal_point_ = false;
  bool shows_decimal_comma_ = false;
};

}  // namespace marklab
