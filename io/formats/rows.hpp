#pragma once

// The common form of all tables: rows of cells as text, before anything is known of headers or types. Blank rows are
// left out, so a row's index differs from its line in the file. Copies and parts of a Rows share their cells.

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace marklab {

class Rows {
 public:
  /// These limits keep a damaged file from filling the memory.
  static constexpr std::size_t kMostColumns = 200'000;
  static constexpr std::size_t kMostRows = 10'000'000;

  struct Row {
    std::uint32_t first_cell;
    std::uint32_t width;   ///< The count of cells includes empty cells at the end.
    std::uint32_t filled;  ///< This counts the cells up to the last one that is not empty.
    std::uint32_t line;    ///< The row has this number in an editor or a spreadsheet.
    bool starts_quoted;
    bool is_remark;  ///< The row starts with # or //, and has not been taken as data.
  };

  /// A reader adds a row's cells, which are trimmed, and then ends the row. Both throw InputError beyond the limits.
  void add_cell(std::string_view text);
  void end_row(std::size_t line, bool starts_quoted = false);

  [[nodiscard]] std::size_t size() const { return rows_.size(); }
  [[nodiscard]] const Row& operator[](std::size_t row) const { return rows_[row]; }

  /// Returns an empty text for a column beyond the row's end.
  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const {
    if (column >= rows_[row].filled) return {};
    const std::size_t index = rows_[row].first_cell + column;
    return std::string_view(cells_->text).substr(cells_->ends[index], cells_->ends[index + 1] - cells_->ends[index]);
  }

  /// Returns the rows from `first` up to, but not including, `end`.
  [[nodiscard]] Rows part(std::size_t first, std::size_t end) const;
  void take_as_data(std::size_t row) { rows_[row].is_remark = false; }

 private:
  /// The text of all cells is kept in one string, in which cell k runs from ends[k] to ends[k + 1].
  struct Cells {
    std::string text;
    std::vector<std::uint32_t> ends{0};
  };

  std::shared_ptr<Cells> cells_ = std::make_shared<Cells>();
  std::vector<Row> rows_;
  Row current_row_{};
};

/// Splits text into rows and cells, and stops after `most_rows`. The separator ' ' stands for any run of spaces and
/// tabs. Throws InputError if a quotation mark is not closed.
Rows split_rows(std::string_view text, char separator, std::size_t most_rows = Rows::kMostRows + 1);

/// Returns a row's cells as names of columns, without a # that is joined to the first name.
std::vector<std::string> header_names(const Rows& rows, std::size_t row);

/// Returns "row 4" or "rows 4, 9, …" for a message. Only the first few rows are listed.
std::string list_rows(const std::vector<std::size_t>& lines);

}  // namespace marklab
