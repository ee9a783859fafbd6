#include "io/matrix/join_advice.hpp"

#include <unordered_set>

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "io/formats/cell_values.hpp"
#include "io/matrix/point_keys.hpp"
#include "io/tables/column_names.hpp"

namespace marklab {
namespace {

using Columns = std::vector<std::size_t>;
using NameSet = std::unordered_set<std::string>;

/// A few rows show what kind of values a column has.
constexpr std::size_t kRowsGlanced = 20;

/// Returns no names if one of them repeats.
NameSet distinct_names(const std::vector<std::string>& names) {
  NameSet found;
  for (const std::string& name : names) {
    if (!name.empty() && !found.insert(name).second) return {};
  }
  return found;
}

/// Returns whether most of the smaller set is in the larger.
bool mostly_match(const NameSet& first, const NameSet& second) {
  const auto shared =
      std::count_if(first.begin(), first.end(), [&](const std::string& name) { return second.contains(name); });
  return 2 * static_cast<std::size_t>(shared) > std::min(first.size(), second.size());
}

/// Returns the first columns that have a heading, and whose first cells are no measurements.
Columns possible_keys(const Table& table) {
  Columns keys;
  for (std::size_t column = 0; column < std::min(kMostKeyColumns, table.own_columns().size()); ++column) {
    bool has_decimals = false;
    for (std::size_t row = 0; row < std::min(kRowsGlanced, table.size()); ++row) {
      const std::string name = point_name({table.cell(row, column)});
      has_decimals = has_decimals || (is_number(name) && name.find_first_of(".,") != std::string::npos);
    }
    if (!has_decimals && !table.columns()[column].empty()) keys.push_back(column);
  }
  return keys;
}

/// Returns whether two headings start with the same word, as Plot and plot_id do.
bool are_alike(const std::string& heading, const std::string& other) {
  const auto words = words_in(heading);
  const auto others = words_in(other);
  return fold_name(heading) == fold_name(other) || (!words.empty() && !others.empty() && words[0] == others[0]);
}

/// Returns the options for one or two columns that both tables have under like headings, or "".
std::string by_shared_headings(const Table& table, const Table& second) {
  constexpr std::size_t kMostShared = 10;  // Every pair of them costs a pass over both tables.
  Columns here;
  Columns there;
  const Columns others = possible_keys(second);
  for (const std::size_t column : possible_keys(table)) {
    for (const std::size_t other : others) {
      if (!are_alike(table.columns()[column], second.columns()[other]) || here.size() == kMostShared) continue;
      here.push_back(column);
      there.push_back(other);
    }
  }
  const auto would_join = [&](const Columns& own, const Columns& theirs) {
    return mostly_match(distinct_names(point_names(table, own)), distinct_names(point_names(second, theirs)));
  };
  for (std::size_t k = 0; k < here.size(); ++k) {
    if (would_join({here[k]}, {there[k]}))
      return spelt_together({spelt("id", table.columns()[here[k]]), spelt("marks_id", second.columns()[there[k]])});
  }
  for (std::size_t last = 1; last < here.size(); ++last) {
    for (std::size_t first = 0; first < last; ++first) {
      if (!would_join({here[first], here[last]}, {there[first], there[last]})) continue;
      const std::vector own{table.columns()[here[first]], table.columns()[here[last]]};
      const std::vector theirs{second.columns()[there[first]], second.columns()[there[last]]};
      return own == theirs ? spelt_list("id", own)
                           : spelt_together({spelt_list("id", own), spelt_list("marks_id", theirs)});
    }
  }
  return "";
}

/// Returns the options for two columns with the same names under any headings, or "". Small numbers match by accident,
/// so they must match in full.
std::string by_shared_names(const Table& table, const MarkMatrix& matrix) {
  std::vector<std::pair<std::string, NameSet>> offered;
  for (const std::size_t column : matrix.row_table ? possible_keys(*matrix.row_table) : Columns())
    offered.emplace_back(matrix.row_table->columns()[column], distinct_names(point_names(*matrix.row_table, {column})));
  for (const MarkMatrix::Side& side : matrix.sides) offered.emplace_back("", distinct_names(side.names));
  for (const std::size_t column : possible_keys(table)) {
    const NameSet names = distinct_names(point_names(table, {column}));
    if (names.empty()) continue;
    const bool are_small_numbers = is_number(*names.begin()) && !is_long_integer(*names.begin());
    for (const auto& [heading, others] : offered) {
      if (are_small_numbers ? names != others : !mostly_match(names, others)) continue;
      const std::string id = spelt("id", table.columns()[column]);
      return heading.empty() ? id : spelt_together({id, spelt("marks_id", heading)});
    }
  }
  return "";
}

/// Shows how the table spells its points' names, if a column seems to have them.
std::string example_of_names(const Table& table) {
  for (const std::size_t column : possible_keys(table)) {
    if (holds_names(table, column))
      return fmt::format(" ({} has names such as {})", quote(table.columns()[column]), quote(table.cell(0, column)));
  }
  return "";
}

/// Returns whether the names all look like long numbers that a spreadsheet or a double has rounded. They
/// then have an exponent, end in zeros after 15 digits, or are just what a double holds.
bool are_rounded(const std::vector<std::string>& names) {
  static constexpr double kLeastWithExponent = 1e11;  // Excel writes a number of twelve digits with an exponent.
  constexpr std::size_t kDigitsKept = 15;
  const auto is_rounded = [](const std::string& name) {
    if (is_long_integer(name)) {
      return name.find_first_not_of('0', kDigitsKept) == std::string::npos ||
             name == fmt::format("{:.0f}", parse_number(name).value_or(0));
    }
    return name.find_first_of("eE") != std::string::npos &&
           parse_number(replace_all(name, ",", ".")) >= kLeastWithExponent;
  };
  return std::all_of(names.begin(), names.end(), is_rounded);
}

bool are_nearly_equal(const std::string& first, const std::string& second) {
  constexpr double kMostRelativeGap = 0.1;  // The two files may begin with different points.
  const auto number = [](const std::string& name) { return parse_number(replace_all(name, ",", ".")).value_or(kNaN); };
  return std::abs(number(first) / number(second) - 1) < kMostRelativeGap;
}

}  // namespace

std::string advice_on_join(const Table& table, const MarkMatrix& matrix) {
  std::string options = matrix.row_table ? by_shared_headings(table, *matrix.row_table) : "";
  if (options.empty()) options = by_shared_names(table, matrix);
  if (!options.empty()) return "The points would be joined one to one with " + options;
  return fmt::format(
      "Each point needs one row, and the same name in both files{}. Name the columns with {} and, in the second table, "
      "{}; both may be repeated",
      example_of_names(table), spelt("id"), spelt("marks_id"));
}

void refuse_rounded_names(const Table& table, const MarkMatrix& matrix) {
  for (std::size_t column = 0; column < std::min(kMostKeyColumns, table.columns().size()); ++column) {
    std::vector<std::string> own;
    for (std::size_t row = 0; row < std::min(kRowsGlanced, table.size()); ++row)
      own.emplace_back(table.cell(row, column));
    for (const MarkMatrix::Side& side : matrix.sides) {
      if (side.names.empty() || !are_nearly_equal(own[0], side.names[0])) continue;
      const bool here = are_rounded(own);
      const bool there =
          are_rounded({side.names.data(), side.names.data() + std::min(kRowsGlanced, side.names.size())});
      if (!here && !there) continue;
      fail(
          "{}: the points' names, such as {}, have been rounded, so they no longer tell the points apart. A "
          "spreadsheet, R or pandas does that to numbers with many digits. Use the original file, or read the names as "
          "text",
          here ? table.name() + ", column " + quote(table.columns()[column]) : matrix.source,
          quote(here ? own[0] : side.names[0]));
    }
  }
}

}  // namespace marklab
