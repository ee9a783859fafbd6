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

/// The first columns are enough to tell a header from data, and a matrix of marks may have very many more.
constexpr std::size_t kSampleColumns = 400;

struct Counts {
  std::size_t numbers = 0;
  std::size_t words = 0;
  std::size_t units = 0;
};

/// How much a row looks like the header. Scores are compared field by field, in this order.
struct HeaderScore {
  bool names_coordinates = false;
  bool is_not_units = false;
  bool is_not_remark = false;
  bool has_no_numbers = false;
  std::size_t names = 0;

  auto operator<=>(const HeaderScore&) const = default;
};

/// How much a text looks like a table under one separator. Scores are compared field by field, in this order.
struct SeparatorScore {
  bool has_numbers = false;
  bool has_numbers_and_coordinates = false;
  bool header_fits = false;
  bool names_coordinates = false;

  auto operator<=>(const SeparatorScore&) const = default;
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

/// Returns the columns that hold numbers, and sets `width` to the commonest width. Both are judged by the last rows of
/// the sample that hold two numbers, because those are surely data.
std::vector<std::size_t> find_numeric_columns(const Rows& rows, std::size_t sample, std::size_t& width) {
  // Enough rows vote to outweigh a few odd ones. A number counts double, so that some words do not spoil a column.
  constexpr std::size_t kVotingRows = 20;
  constexpr int kNumberVote = 2;
  constexpr int kWordVote = -1;
  std::map<std::size_t, std::size_t> widths;
  std::vector<int> balance(kSampleColumns);
  for (std::size_t row = sample, seen = 0; row-- > 0 && seen < kVotingRows;) {
    std::vector<int> votes(std::min<std::size_t>(rows[row].filled, kSampleColumns));
    for (std::size_t k = 0; k < votes.size(); ++k) {
      votes[k] = is_number(rows.cell(row, k)) ? kNumberVote : (is_missing(rows.cell(row, k)) ? 0 : kWordVote);
    }
    if (rows[row].is_remark || std::count(votes.begin(), votes.end(), kNumberVote) < 2) continue;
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

  // A few rows of numbers above the header may be settings. After this many, we conclude that there is no header.
  constexpr std::size_t kMostRowsAboveHeader = 10;
  // The header is the best row of words that is about as wide as the data. Of equally good rows, the last wins.
  HeaderScore best;
  for (std::size_t row = 0, data_rows = 0; row < sample && data_rows < kMostRowsAboveHeader; ++row) {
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
    const HeaderScore score{.names_coordinates = coordinates,
                            .is_not_units = counts.units < 2,
                            .is_not_remark = !rows[row].is_remark,
                            .has_no_numbers = counts.numbers == 0,
                            .names = std::min<std::size_t>(rows[row].filled, layout.width)};
    // A remark with more words than the data have columns is prose. One more may be a # that stands alone.
    const bool is_prose =
        rows[row].is_remark && !coordinates && !numeric.empty() && rows[row].filled > layout.width + 1;
    if (!wide || is_prose || score < best || (data_rows > 0 && !coordinates && counts.numbers > 0)) continue;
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
  SeparatorScore best;
  std::size_t most_numbers = 0;
  char chosen = ',';
  for (const char separator : {'\t', ';', ',', '|', ' '}) {
    try {
      Rows rows = split_rows(text, separator, kSampleRows);
      accept_tags(rows);
      const TableLayout layout = find_layout(rows);
      const std::size_t names = layout.header ? rows[*layout.header].filled : 0;
      const bool fits = layout.header && names <= layout.width + 1 && rows[*layout.header].width + 1 >= layout.width;
      const SeparatorScore score{.has_numbers = layout.numeric_columns >= 2,
                                 .has_numbers_and_coordinates = layout.names_coordinates && layout.numeric_columns >= 2,
                                 .header_fits = fits,
                                 .names_coordinates = layout.names_coordinates};
      // Spaces also occur inside cells, so under a header the space never wins a tie by its count of columns.
      const std::size_t numbers = separator == ' ' && layout.header ? 0 : layout.numeric_columns;
      if (std::tie(score, numbers) <= std::tie(best, most_numbers)) continue;
      std::tie(best, most_numbers, chosen) = std::tuple(score, numbers, separator);
    } catch (const InputError&) {
      // A separator that occurs in the first line may be the true one, in a file with a fault. We keep it as a strong
      // candidate, so that the fault is met again and reported.
      if (const auto line = text.substr(0, text.find('\n'));
          separator != ' ' && !best.has_numbers && line.find(separator) != std::string_view::npos) {
        best = {.has_numbers = true, .has_numbers_and_coordinates = true, .names_coordinates = true};
        chosen = separator;
      }
    }
  }
  return chosen;
}

}  // namespace marklab
