#include "io/tables/table_layout.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "io/formats/cell_values.hpp"
#include "io/tables/column_names.hpp"
#include "io/tables/hash_rows.hpp"

namespace marklab {
namespace {

constexpr std::size_t kSampleColumns = 400;

struct Counts {
  std::size_t numbers = 0;
  std::size_t words = 0;
  std::size_t units = 0;
};

Counts count_in(const Rows& rows, std::size_t row, const std::vector<std::size_t>& columns) {
  Counts counts;
  for (const std::size_t column : columns) {
    const std::string_view cell = rows.cell(row, column);
    const bool number = is_number(cell);
    counts.numbers += number ? 1 : 0;
    counts.words += number || is_missing(cell) ? 0 : 1;
    counts.units += !number && is_unit(cell) ? 1 : 0;
  }
  return counts;
}

/// Judged by the last rows of the sample that hold two numbers, which are surely data.
std::vector<std::size_t> find_numeric_columns(const Rows& rows, std::size_t sample, std::size_t& width) {
  std::map<std::size_t, std::size_t> widths;
  std::vector<int> balance(kSampleColumns);
  for (std::size_t row = sample, seen = 0; row-- > 0 && seen < 20;) {
    std::vector<int> votes(std::min<std::size_t>(rows[row].filled, kSampleColumns));
    for (std::size_t k = 0; k < votes.size(); ++k) {
      votes[k] = is_number(rows.cell(row, k)) ? 2 : (is_missing(rows.cell(row, k)) ? 0 : -1);
    }
    if (rows[row].is_remark || std::count(votes.begin(), votes.end(), 2) < 2) continue;
    if (++widths[rows[row].width] > widths[width]) width = rows[row].width;
    for (std::size_t k = 0; k < votes.size(); ++k) balance[k] += votes[k];
    ++seen;
  }
  std::vector<std::size_t> columns;
  for (std::size_t k = 0; k < balance.size(); ++k) {
    if (balance[k] > 0) columns.push_back(k);
  }
  return columns;
}

}  // namespace

TableLayout find_layout(const Rows& rows) {
  TableLayout layout;
  const std::size_t sample = std::min(rows.size(), kSampleRows);
  const auto numeric = find_numeric_columns(rows, sample, layout.width);
  layout.numeric_columns = numeric.size();

  // The header is the best row of words above the data: as wide as they are, naming x and y, and not of units.
  std::tuple<bool, bool, bool, bool, std::size_t> best;
  for (std::size_t row = 0, data_rows = 0; row < sample && data_rows < 10; ++row) {
    const Counts counts = count_in(rows, row, numeric);
    const bool wide = rows[row].width + 1 >= layout.width && (numeric.empty() || rows[row].filled >= numeric.back());
    const bool coordinates =
        (counts.words > 0 || numeric.empty()) && !coordinate_pairs(header_names(rows, row)).empty();
    if (!coordinates && counts.words < 2) {
      if (counts.numbers < 2 || !wide || rows[row].is_remark) continue;
      if (layout.header) break;
      ++data_rows;
      continue;
    }
    const std::tuple score{coordinates && wide, counts.units < 2, !rows[row].is_remark && wide, counts.numbers == 0,
                           std::min<std::size_t>(rows[row].filled, layout.width)};
    if (!wide || score < best || (data_rows > 0 && !coordinates && counts.numbers > 0)) continue;
    best = score;
    layout.header = row;
    layout.names_coordinates = coordinates;
  }

  if (!layout.header) {
    while (layout.first_data < sample && (rows[layout.first_data].is_remark || rows[layout.first_data].filled < 2)) {
      ++layout.first_data;
    }
    return layout;
  }
  layout.first_data = *layout.header + 1;
  if (layout.first_data + 1 < rows.size() && !rows[layout.first_data].is_remark) {
    const Counts counts = count_in(rows, layout.first_data, numeric);
    if (counts.numbers == 0 && counts.words > 0) layout.units = layout.first_data++;
  }
  return layout;
}

char find_separator(std::string_view text) {
  if (text.size() > 5 && lower(text.substr(0, 4)) == "sep=" && text[5] == '\n') return text[4];
  std::tuple<bool, bool, bool, bool> best;
  std::size_t most_numbers = 0;
  char chosen = ',';
  for (const char separator : {'\t', ';', ',', '|', ' '}) {
    try {
      Rows rows = split_rows(text, separator, kSampleRows);
      accept_tags(rows);
      const TableLayout layout = find_layout(rows);
      const std::size_t names = layout.header ? rows[*layout.header].filled : 0;
      const bool fits = layout.header && names <= layout.width + 1 && rows[*layout.header].width + 1 >= layout.width;
      const std::tuple score{layout.numeric_columns >= 2, layout.names_coordinates && layout.numeric_columns >= 2, fits,
                             layout.names_coordinates};
      // Spaces occur inside the cells of other tables, so they win no tie.
      const std::size_t numbers = separator == ' ' && layout.header ? 0 : layout.numeric_columns;
      if (std::tie(score, numbers) <= std::tie(best, most_numbers)) continue;
      std::tie(best, most_numbers, chosen) = std::tuple(score, numbers, separator);
    } catch (const InputError&) {
      // Under the true separator this fault is met again, and reported.
      if (const auto line = text.substr(0, text.find('\n'));
          separator != ' ' && !std::get<0>(best) && line.find(separator) != std::string_view::npos) {
        best = {true, true, false, true};
        chosen = separator;
      }
    }
  }
  return chosen;
}

}  // namespace marklab
