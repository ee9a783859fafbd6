#include "io/tables/table_sections.hpp"

#include <algorithm>
#include <array>

#include "core/base/error.hpp"
#include "io/formats/cell_values.hpp"
#include "io/tables/column_names.hpp"
#include "io/tables/table_layout.hpp"

namespace marklab {
namespace {

/// What is known so far about the table that the search is in.
struct Section {
  std::size_t first = 0;
  std::size_t data_rows = 0;
  std::size_t last_data = 0;
  bool has_header = false;
  bool has_commented_header = false;
};

bool starts_table(const Rows& rows, std::size_t row, const Section& above) {
  if (row + 1 == rows.size()) return false;
  const auto names = header_names(rows, row);
  const bool names_coordinates = !coordinate_pairs(names).empty();
  const Rows::Row& data = rows[above.last_data];
  const bool apart = rows[row].line > data.line + 1;
  if (!rows[row].is_remark)
    return names_coordinates ||
           ((apart || rows[row].width != data.width) && rows[row + 1].filled <= rows[row].width + 1);
  std::size_t next = row + 1;
  if (names_coordinates && next + 1 < rows.size() && rows[next].is_remark) ++next;  // We skip a commented row of units.
  const bool lone_sign = names[0] == "#";
  if (rows[next].is_remark || rows[row].width - (lone_sign ? 1 : 0) != rows[next].width) return false;
  const bool spaced = lone_sign || rows.cell(row, 0).starts_with("# ");
  return names_coordinates || rows[next].width != data.width || (above.has_commented_header && apart && !spaced);
}

}  // namespace

std::vector<Rows> split_tables(const Rows& rows) {
  // More rows of numbers than this are a table even without a header, and not a list of settings.
  constexpr std::size_t kMostSettings = kSampleRows / 10;
  std::vector<Rows> tables;
  Section section;
  // These columns held numbers in the last row of data. Trying them first settles most rows with two cells.
  std::array<std::size_t, 2> probes{};
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const auto holds_number = [&](std::size_t column) { return is_number(rows.cell(row, column)); };
    std::size_t numbers = probes[0] != probes[1] && holds_number(probes[0]) && holds_number(probes[1]) ? 2 : 0;
    std::size_t words = 0;
    for (std::size_t k = 0; numbers < 2 && k < rows[row].filled; ++k) {
      if (holds_number(k)) probes.at(numbers++) = k;
      words += is_word(rows.cell(row, k)) ? 1 : 0;
    }
    if (numbers > 0 && rows[row].filled > 1 && !rows[row].is_remark) {
      ++section.data_rows;
      section.last_data = row;
    }
    if (numbers > 0 || words < 2) continue;
    if (section.data_rows >= 2 && starts_table(rows, row, section)) {
      // A few lines of settings without a header are dropped, if the table that follows them names x and y.
      if (section.has_header || section.data_rows > kMostSettings || coordinate_pairs(header_names(rows, row)).empty())
        tables.push_back(rows.part(section.first, section.last_data + 1));
      if (tables.size() == kMostTables) fail("it has more than the limit of {} tables", kMostTables);
      section = {.first = section.last_data + 1};
    }
    if (section.data_rows > 0) continue;
    section.has_header = true;
    section.has_commented_header = rows[row].is_remark;
  }
  tables.push_back(rows.part(section.first, rows.size()));
  return tables;
}

}  // namespace marklab
