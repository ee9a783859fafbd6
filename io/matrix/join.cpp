#include "io/matrix/join.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "io/read/column_names.hpp"
#include "io/wording/spelling.hpp"

namespace marklab {
namespace {

using Axis = MarkMatrix::Axis;
using PointNames = std::unordered_map<std::string_view, std::uint32_t>;

/// How a column of the table meets the names along one side of the matrix.
struct KeyMatch {
  Axis axis;
  std::size_t column;
  std::vector<std::uint32_t> point_of_row;
  std::size_t found = 0;
  std::optional<std::size_t> repeated;  ///< A row with the name of an earlier one.
  bool has_same_heading = false;

  [[nodiscard]] auto merit() const { return std::tuple(found > 0, has_same_heading, found); }
};

KeyMatch match_key(const Table& table, std::size_t column, const MarkMatrix& matrix, Axis axis,
                   const PointNames& names) {
  KeyMatch match{axis, column, std::vector(table.size(), JoinedMarks::kNoPoint)};
  match.has_same_heading =
      axis == MarkMatrix::kRows && !matrix.key.empty() && fold_name(matrix.key) == fold_name(table.columns()[column]);
  std::vector<bool> is_taken(matrix.sides.at(axis).size);
  for (std::size_t row = 0; row < table.size(); ++row) {
    const auto entry = names.find(table.cell(row, column));
    if (entry == names.end()) continue;
    match.point_of_row[row] = entry->second;
    if (!is_taken[entry->second])
      ++match.found;
    else if (!match.repeated)
      match.repeated = row;
    is_taken[entry->second] = true;
  }
  return match;
}

std::vector<KeyMatch> all_matches(const Table& table, const MarkMatrix& matrix, const std::string& id) {
  constexpr std::size_t kMostKeyColumns = 100;
  std::vector<std::size_t> columns(std::min(kMostKeyColumns, table.columns().size()));
  std::iota(columns.begin(), columns.end(), 0);
  if (!id.empty()) columns = {table.column(id)};
  std::vector<KeyMatch> matches;
  for (const Axis axis : {MarkMatrix::kRows, MarkMatrix::kColumns}) {
    if (matrix.points.value_or(axis) != axis) continue;
    PointNames names;
    for (std::uint32_t k = 0; k < matrix.sides.at(axis).size; ++k) names.try_emplace(matrix.sides.at(axis).names[k], k);
    names.erase("");
    for (const std::size_t column : columns) {
      KeyMatch match = match_key(table, column, matrix, axis, names);
      if (match.found > 0) matches.push_back(std::move(match));
    }
  }
  std::stable_sort(matches.begin(), matches.end(),
                   [](const KeyMatch& a, const KeyMatch& b) { return a.merit() > b.merit(); });
  return matches;
}

void require_one_to_one(const Table& table, const MarkMatrix& matrix, const KeyMatch& match) {
  if (match.repeated) {
    fail(
        "{}: {} names an earlier point too, so the marks in {} cannot be joined. Give each point a name of its own, or "
        "name their column with {}",
        table.place(*match.repeated, match.column), quote(table.cell(*match.repeated, match.column)), matrix.source,
        spelt("id"));
  }
  std::vector<std::string_view> names(matrix.sides.at(match.axis).names.begin(),
                                      matrix.sides.at(match.axis).names.end());
  std::erase(names, "");
  std::sort(names.begin(), names.end());
  if (const auto twice = std::adjacent_find(names.begin(), names.end()); twice != names.end())
    fail("{} has the point {} twice. Give each point a name of its own", matrix.source, quote(*twice));
}

/// Numbers meet by chance: those of rows from 0 and from 1 nearly all do, and so may a column of sizes.
void require_no_chance(const Table& table, const MarkMatrix& matrix, const std::vector<KeyMatch>& matches) {
  const KeyMatch& best = matches[0];
  const auto& names = matrix.sides.at(best.axis).names;
  const std::string& column = table.columns()[best.column];
  if (!best.has_same_heading && parse_number(names.back()) && best.found < std::min(table.size(), names.size())) {
    fail(
        "{} numbers its points, and only {} of those numbers are in the column {} of {}, which fits best. If both "
        "number the points alike, say so with {}",
        matrix.source, best.found, quote(column), table.name(), spelt("id", column));
  }
  for (const KeyMatch& other : matches) {
    if (other.merit() != best.merit() || (other.axis == best.axis && other.point_of_row == best.point_of_row)) continue;
    if (other.column == best.column)
      fail("{} has the points' names along both sides. Give the marks other names", matrix.source);
    fail("{}: both {} and {} could hold the names that {} gives its points. Say which with {}", table.name(),
         quote(column), quote(table.columns()[other.column]), matrix.source, spelt("id"));
  }
}

}  // namespace

void join_marks(Table& table, MarkMatrix matrix, const std::string& id) {
  const auto& [rows, columns] = matrix.sides;
  if (rows.names.empty() || columns.names.empty()) return join_in_order(table, std::move(matrix));
  auto matches = all_matches(table, matrix, id);
  if (matches.empty()) {
    fail(
        "{} names none of the points in {}{}: its rows begin with {}, and its columns with {}. Give both the same "
        "names for the points",
        matrix.source, table.name(), id.empty() ? "" : ", column " + quote(id), quote(rows.names[0]),
        quote(columns.names[0]));
  }
  require_one_to_one(table, matrix, matches[0]);
  if (id.empty()) require_no_chance(table, matrix, matches);
  table.join({std::move(matrix), matches[0].axis, std::move(matches[0].point_of_row)});
}

void join_in_order(Table& table, MarkMatrix matrix) {
  const auto& [rows, columns] = matrix.sides;
  if (!matrix.points && rows.size != table.size() && columns.size != table.size())
    fail("{} has {} and {}, and there are {}", matrix.source, counted(rows.size, "row"),
         counted(columns.size, "column"), counted(table.size(), "point"));
  if (!matrix.points && rows.size == columns.size && !rows.names.empty() && !columns.names.empty())
    fail("{} is square, so either side could be the points. Leave out their names", matrix.source);
  const bool in_rows = rows.size == table.size() && (rows.size != columns.size || rows.names.empty());
  const Axis axis = matrix.points.value_or(in_rows ? MarkMatrix::kRows : MarkMatrix::kColumns);
  std::vector<std::uint32_t> order(table.size());
  std::iota(order.begin(), order.end(), 0);
  table.join({std::move(matrix), axis, std::move(order)});
}

}  // namespace marklab
