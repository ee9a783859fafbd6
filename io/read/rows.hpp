#pragma once

#include <cstdint>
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
  };

  void add_cell(std::string_view text);
  void end_row(std::size_t line, bool starts_quoted = false);

  [[nodiscard]] std::size_t size() const { return rows_.size(); }
  [[nodiscard]] const Row& operator[](std::size_t row) const { return rows_[row]; }

  /// Empty beyond the row's end.
  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const {
    if (column >= rows_[row].filled) return {};
    const std::size_t index = rows_[row].first_cell + column;
    return std::string_view(text_).substr(ends_[index], ends_[index + 1] - ends_[index]);
  }

 private:
  std::string text_;
  std::vector<std::uint32_t> ends_{0};
  std::vector<Row> rows_;
  Row open_{};
};

/// Splits text at `separator`; a space stands for any run of spaces and tabs. Stops after `most_rows`.
Rows split_rows(std::string_view text, char separator, std::size_t most_rows = Rows::kMostRows + 1);

}  // namespace marklab
