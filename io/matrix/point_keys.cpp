#include "io/matrix/point_keys.hpp"

#include <algorithm>
#include <set>

#include "io/formats/cell_values.hpp"
#include "io/tables/column_names.hpp"

namespace marklab {
namespace {

bool says_name(const std::string& heading) {
  const std::set<std::string> usual{"id", "cell", "label", "barcode", "name", "object"};
  const auto words = words_in(heading);
  return !words.empty() &&
         std::all_of(words.begin(), words.end(), [&](const std::string& word) { return usual.contains(word); });
}

/// Returns whether the column holds only the row numbers that R, pandas and anndata write without being asked.
bool is_bare_count(const Table& table, std::size_t column) {
  return (table.columns()[column].empty() || table.columns()[column] == "obs_names") &&
         counts_rows(point_names(table, {column}));
}

}  // namespace

std::vector<std::string> point_names(const Table& table, const std::vector<std::size_t>& columns) {
  std::vector<std::string> names(table.size());
  std::vector<std::string_view> cells(columns.size());
  for (std::size_t row = 0; row < names.size(); ++row) {
    for (std::size_t k = 0; k < columns.size(); ++k) cells[k] = table.cell(row, columns[k]);
    names[row] = point_name(cells);
  }
  return names;
}

bool holds_names(const Table& table, std::size_t column) {
  std::set<std::string> seen;
  for (const std::string& name : point_names(table, {column})) {
    if (!seen.insert(name).second || (is_number(name) && name.find_first_of(".,") != std::string::npos)) return false;
  }
  return true;
}

std::vector<std::size_t> find_keys(const Table& table, const KeyChoice& choice) {
  std::vector<std::size_t> keys(choice.given.size());
  std::transform(choice.given.begin(), choice.given.end(), keys.begin(),
                 [&](const std::string& name) { return table.column(name); });
  if (!keys.empty()) return keys;
  for (const std::string& name : choice.usual) {
    if (const auto column = table.find_column(name)) keys.push_back(*column);
  }
  if (!keys.empty() && keys.size() == choice.usual.size()) return keys;
  std::set<std::string> shared;
  for (const std::string& heading : choice.likely) shared.insert(fold_name(heading));
  shared.erase("");
  const auto& headings = table.columns();
  const bool is_count = is_bare_count(table, 0);
  const bool is_fit = !is_count && holds_names(table, 0);
  if (is_fit && (is_word(table.cell(0, 0)) || shared.contains(fold_name(headings[0])))) return {0};
  for (std::size_t column = 1; column < headings.size(); ++column) {
    if (shared.contains(fold_name(headings[column])) && holds_names(table, column)) return {column};
  }
  for (std::size_t column = 1; !is_fit && (is_count || !is_word(table.cell(0, 0))) && column < headings.size();
       ++column) {
    if ((is_word(table.cell(0, column)) || says_name(headings[column])) && holds_names(table, column)) return {column};
  }
  return {0};
}

void name_rows(MarkMatrix& matrix, std::shared_ptr<const Table> row_table, const std::vector<std::size_t>& keys) {
  matrix.row_table = std::move(row_table);
  const Table& table = *matrix.row_table;
  matrix.sides[0] = {table.size(), point_names(table, keys)};
  for (const std::size_t key : keys) matrix.keys.push_back(is_bare_count(table, key) ? "" : table.columns()[key]);
}

}  // namespace marklab
