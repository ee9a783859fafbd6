#include "io/tables/hash_rows.hpp"

#include <algorithm>

#include "core/base/text.hpp"
#include "io/formats/cell_values.hpp"

namespace marklab {
namespace {

bool starts_with_digit(std::string_view text) { return !text.empty() && text[0] >= '0' && text[0] <= '9'; }

std::string_view after_sign(std::string_view cell) {
  return trim(cell.substr(std::min(cell.size(), cell.find_first_not_of("#/"))));
}

std::size_t count_numbers(const Rows& rows, std::size_t row, std::size_t enough) {
  std::size_t count = 0;
  for (std::size_t k = 1; k < rows[row].filled && count < enough; ++k) count += is_number(rows.cell(row, k)) ? 1 : 0;
  return count;
}

}  // namespace

void accept_tags(Rows& rows) {
  // A sample of about this many rows, spread over the table, is enough to tell the share.
  constexpr std::size_t kRowsTried = 200;
  // One plain row outweighs this many rows with #, so that a table with many rows commented out is not misread.
  constexpr std::ptrdiff_t kPlainRowWeight = 9;
  std::ptrdiff_t balance = 0;
  std::size_t width = 0;
  for (std::size_t row = 0; row < rows.size(); row += rows.size() / kRowsTried + 1) {
    if (count_numbers(rows, row, 2) < 2) continue;
    const bool tagged = rows[row].is_remark && rows.cell(row, 0).starts_with('#');
    // An instrument may write many lines of settings above the data. They have a space and a word after their #, and do
    // not vote.
    if (tagged && rows.cell(row, 0).starts_with("# ") && !starts_with_digit(after_sign(rows.cell(row, 0)))) continue;
    balance += tagged ? 1 : -kPlainRowWeight;
    if (tagged) width = rows[row].width;
  }
  for (std::size_t row = 0; balance > 0 && row < rows.size(); ++row) {
    if (!rows[row].is_remark || !rows.cell(row, 0).starts_with('#')) continue;
    const bool numbered = rows[row].width == width && starts_with_digit(after_sign(rows.cell(row, 0)));
    if (numbered || count_numbers(rows, row, 2) == 2) rows.take_as_data(row);
  }
}

DataRows find_data_rows(const Rows& rows, const TableLayout& layout, bool is_text) {
  std::string_view plain_first_cell;
  for (std::size_t row = layout.first_data; row < rows.size() && plain_first_cell.empty(); ++row) {
    if (!rows[row].is_remark && !rows.cell(row, 0).starts_with('#')) plain_first_cell = rows.cell(row, 0);
  }
  const bool others_are_numbered = starts_with_digit(plain_first_cell) || is_number(plain_first_cell);
  const std::size_t least_numbers = std::max<std::size_t>(2, layout.numeric_columns / 2);
  std::vector<std::uint32_t> data;
  std::vector<std::size_t> tagged;
  std::vector<std::size_t> commented;
  for (std::size_t row = layout.header ? layout.first_data : 0; row < rows.size(); ++row) {
    const std::string_view first = rows.cell(row, 0);
    if (!rows[row].is_remark) {
      if (row < layout.first_data) continue;
      data.push_back(row);
      if (first.starts_with('#') && !rows[row].starts_quoted && !is_missing(first) && others_are_numbered)
        tagged.push_back(rows[row].line);
      continue;
    }
    const bool as_wide =
        rows[row].width == layout.width || (rows[row].width == layout.width + 1 && after_sign(first).empty());
    if (!as_wide || count_numbers(rows, row, least_numbers) + (is_number(after_sign(first)) ? 1 : 0) < least_numbers)
      continue;
    // A row that was commented out would look like the others without its sign. A tag or a colour such as #A0522D would
    // not.
    const bool is_colour =
        first.size() == 7 && first.find_first_not_of("0123456789abcdefABCDEF", 1) == std::string_view::npos;
    const bool has_own_form = (is_colour || starts_with_digit(after_sign(first))) && !others_are_numbered;
    if (first[0] != '#' || rows[row].width != layout.width || row < layout.first_data || (is_text && !has_own_form)) {
      commented.push_back(rows[row].line);
      continue;
    }
    data.push_back(row);
    if (!has_own_form) tagged.push_back(rows[row].line);
  }
  return {.rows = std::move(data), .commented_lines = std::move(commented), .tagged_lines = std::move(tagged)};
}

}  // namespace marklab
