#pragma once

// A user's table, with named columns and numbered rows, wherever it came from: text, a workbook, a layer of points or a
// caller's memory. Cells from a file stay text until a column is asked for, so a fault in a column that is never used
// does no harm. A Table fills caches as it is read, so threads must not share one without a lock.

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
#include "io/tables/known_exports.hpp"
#include "io/tables/table_choice.hpp"
#include "io/tables/table_header.hpp"

namespace marklab {

/// Columns that a library's caller has in memory. Their types are known, so nothing about them is guessed.
struct GivenColumns {
  /// A column that could not be read has a `problem`, which is raised only if the column is named.
  std::vector<Marks> columns;

  /// If the caller gave these apart from the marks, they are indices into `columns`, where they follow the marks.
  std::optional<std::size_t> x, y, z, intensity, zones;
  bool has_obsm = false;        ///< The columns x and y come from an entry of AnnData's obsm.
  bool are_degrees = false;     ///< That entry calls them longitude and latitude.
  bool has_doubtful_z = false;  ///< Its third column is called z here, although its own name may be that of an area.
  /// Messages call that entry by this name. A caller who gives the columns in memory does not say what it was.
  std::string obsm_key = "NAME";
};

/// Returns "FILE, row N, column 'NAME'", with which a message about a cell starts.
std::string cell_place(std::string_view file, std::size_t line, std::string_view column);

/// Rows and columns are counted from 0, and the rows are those of data alone. A table without a header has the columns
/// "1", "2" and so on, unless it is a known export.
class Table {
 public:
  /// Finds the table in the file, and its header. Throws InputError if there is none, or if its rows differ in width.
  explicit Table(const File& file, const TableOptions& options = {});
  Table(std::string name, GivenColumns given);

  /// Appends the marks as columns. A name that is already taken gets a number, as in CD3-1.
  void join(JoinedMarks marks);

  [[nodiscard]] const JoinedMarks* joined() const { return joined_ ? &*joined_ : nullptr; }

  /// Returns the names of the columns without those that were joined.
  [[nodiscard]] std::span<const std::string> own_columns() const {
    return std::span(columns()).first(columns().size() - (joined_ ? joined_->names().size() : 0));
  }

  /// Returns whether the column's type is known, because it was joined or was given in memory.
  [[nodiscard]] bool is_typed(std::size_t column) const { return given_ || column >= own_columns().size(); }
  [[nodiscard]] Marks typed_column(std::size_t column, std::span<const std::size_t> rows) const;

  /// Returns whether the column is the key by which a GIS file knows its features. It is seldom meant unless it is
  /// named.
  [[nodiscard]] bool is_feature_key(std::size_t column) const { return has_key_ && column + 1 == own_columns().size(); }

  /// Returns why the column could not be read, or an empty text.
  [[nodiscard]] std::string_view problem(std::size_t column) const {
    return given_ && column < given_->columns.size() ? std::string_view(given_->columns[column].problem) : "";
  }

  /// Returns null for a table that was parsed from a file.
  [[nodiscard]] const GivenColumns* given() const { return given_ ? &*given_ : nullptr; }

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::vector<std::string>& columns() const { return header_.names; }
  [[nodiscard]] std::string_view unit(std::size_t column) const {
    return column < header_.units.size() ? std::string_view(header_.units[column]) : "";
  }
  /// Only a table that was made from a layer has a reference system. Its first two columns are then x and y.
  [[nodiscard]] const std::optional<ReferenceSystem>& system() const { return system_; }
  /// Returns the known export that the table is, if it is one.
  [[nodiscard]] const std::optional<RecognisedExport>& recognised() const { return recognised_; }
  /// Returns the file's format in words, such as "text with commas". It is empty for given columns.
  [[nodiscard]] const std::string& format() const { return format_; }
  /// Returns how many tables the text or sheet has, including this one.
  [[nodiscard]] std::size_t table_count() const { return table_count_; }
  /// Returns whether the format's reader cannot tell merged cells from blank ones.
  [[nodiscard]] bool hides_merged_cells() const { return hides_merged_cells_; }
  [[nodiscard]] bool has_header() const { return has_header_; }
  [[nodiscard]] const ReadingDoubts& doubts() const { return doubts_; }
  [[nodiscard]] std::size_t size() const { return given_ ? given_->columns[0].values.size() : data_rows_.size(); }
  [[nodiscard]] std::vector<std::size_t> all_rows() const;

  /// Returns the row's number in the file, as an editor or a spreadsheet shows it.
  [[nodiscard]] std::size_t line(std::size_t row) const { return given_ ? row + 1 : rows_[data_rows_[row]].line; }
  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const {
    return is_typed(column) ? given_text(column)[row] : rows_.cell(data_rows_[row], column);
  }

  /// Returns the cell as a category, or an empty text if it is missing. Throws InputError for a formula without a
  /// value.
  [[nodiscard]] std::string_view label(std::size_t row, std::size_t column) const;

  /// Finds a column by its exact name, or else by a name that differs only in case or spacing, or else by an alias from
  /// two header rows. Throws InputError if there is no such column, if two columns have the name, or if the column
  /// could not be read.
  [[nodiscard]] std::size_t column(std::string_view name) const;

  /// Works like `column`, but returns nothing if there is no such column.
  [[nodiscard]] std::optional<std::size_t> find_column(std::string_view name) const;

  /// Returns the column's numbers in these rows, with NaN where a value is missing. Throws InputError for a word, and
  /// for a number that could be read in two ways.
  [[nodiscard]] std::vector<double> numbers(std::size_t column, std::span<const std::size_t> rows,
                                            bool infinite_is_missing = false) const;

  /// Returns the `cell_place` of a cell in this table.
  [[nodiscard]] std::string place(std::size_t row, std::size_t column) const;

 private:
  /// Returns a typed column as text, which is made on first use.
  [[nodiscard]] const std::vector<std::string>& given_text(std::size_t column) const;
  void lay_out(char separator, const TableOptions& options);
  void name_columns_of_export();
  [[nodiscard]] bool has_row_names(std::size_t header, char separator) const;
  /// Returns the decimal mark that the user gave, or else the mark that the column or the rest of the table proves.
  [[nodiscard]] char decimal_mark(std::size_t column, std::span<const std::size_t> rows) const;

  std::string name_;
  std::optional<GivenColumns> given_;
  std::optional<JoinedMarks> joined_;
  mutable std::map<std::size_t, std::vector<std::string>> given_texts_;
  Rows rows_;
  TableHeader header_;
  std::optional<ReferenceSystem> system_;
  std::optional<RecognisedExport> recognised_;
  std::string format_;
  std::size_t table_count_ = 1;
  std::vector<std::uint32_t> data_rows_;
  ReadingDoubts doubts_;
  bool has_header_ = false;
  bool has_key_ = false;
  bool hides_merged_cells_ = false;
  char given_decimal_ = 0;  ///< This is 0 if the decimal mark must be found from the cells.
  bool shows_decimal_point_ = false;
  bool shows_decimal_comma_ = false;
};

}  // namespace marklab
