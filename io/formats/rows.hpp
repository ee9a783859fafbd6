#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace marklab {

/// Cells as they stand in a file, before anything is known of headers or types. Blank rows are left out.
class Rows {
 public:
  static constexpr std::size_t kMostColumns = 200'000;
  static constexpr std::size_t kMostRows = 10'000'000;

  struct Row {
    std::uint32_t first_cell;
    std::uint32_t width;   ///< Its cells.
    std::uint32_t filled;  ///< Its cells up to the last that is not empty.
    std::uint32_t line;
    bool starts_quoted;
    bool is_remark;  ///< It starts with # or //, and that is not taken for a tag.
  };

  void add_cell(std::string_view text);
  void end_row(std::size_t line, bool starts_quoted = false);

  [[nodiscard]] std::size_t size() const { return rows_.size(); }
  [[nodiscard]] const Row& operator[](std::size_t row) const { return rows_[row]; }

  /// Empty beyond the row's end.
  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const {
    if (column >= rows_[row].filled) return {};
    const std::size_t index = rows_[row].first_cell + column;
    return std::string_view(cells_->text).substr(cells_->ends[index], cells_->ends[index + 1] - cells_->ends[index]);
  }

  /// These rows alone, which share their cells with the whole.
  [[nodiscard]] Rows part(std::size_t first, std::size_t end) const;
  void take_as_data(std::size_t row) { rows_[row].is_remark = false; }

 private:
  struct Cells {
    std::string text;
    std::vector<std::uint32_t> ends{0};
  };

  std::shared_ptr<Cells> cells_ = std::make_shared<Cells>();
  std::vector<Row> rows_;
  Row open_{};
};

/// Splits text at `separator`; a space stands for any run of spaces and tabs. Stops after `most_rows`.
Rows split_rows(std::string_view text, char separator, std::size_t most_rows = Rows::kMostRows + 1);

/// The header's cells, without a leading comment sign.
std::vector<std::string> header_names(const Rows& rows, std::size_t row);

/// "row 4", or "rows 4, 9, …".
std::string list_rows(const std::vector<std::size_t>& lines);

}  // namespace marklab
