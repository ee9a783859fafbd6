#include "io/checks/merged_cells.hpp"

namespace marklab {

ReadingDoubts doubts_about_merged_cells(const Table& table, std::size_t column,
                                        const std::vector<std::size_t>& chosen) {
  // This many blanks below a single chosen row are suspect in any format. One or two may just be missing values.
  constexpr std::size_t kLeastSuspectBlanks = 3;
  std::size_t blanks = 0;
  for (std::size_t row : chosen) {
    while (++row < table.size() && table.cell(row, column).empty()) ++blanks;
  }
  const bool heads_blank_rows = chosen.size() == 1 && blanks >= kLeastSuspectBlanks;
  if (blanks == 0 || !(table.hides_merged_cells() || heads_blank_rows)) return {};
  return {reading_doubt::BlanksBelowChosenRows{.column = table.columns()[column], .count = blanks}};
}

}  // namespace marklab
