#include "io/matrix/join.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "io/formats/cell_values.hpp"
#include "io/matrix/join_advice.hpp"
#include "io/matrix/point_keys.hpp"
#include "io/tables/column_names.hpp"

namespace marklab {
namespace {

using Axis = MarkMatrix::Axis;
using PointPlaces = std::unordered_map<std::string, std::uint32_t>;

/// How well some columns of the table match the names along one side of the matrix.
struct KeyMatch {
  Axis axis;
  std::vector<std::size_t> columns;
  std::vector<std::uint32_t> point_of_row;
  std::size_t found = 0;
  std::optional<std::size_t> repeated;  ///< This is the first row that repeats the name of an earlier row.
  bool has_same_heading = false;

  [[nodiscard]] std::size_t column() const { return columns.back(); }
  [[nodiscard]] auto merit() const { return std::pair(has_same_heading, found); }
};

KeyMatch match_key(const Table& table, const std::vector<std::size_t>& columns, const MarkMatrix& matrix, Axis axis,
                   const PointPlaces& places) {
  KeyMatch match{axis, columns, std::vector(table.size(), JoinedMarks::kNoPoint)};
  match.has_same_heading = axis == MarkMatrix::kRows && !matrix.keys.empty() && !matrix.keys.back().empty() &&
                           fold_name(matrix.keys.back()) == fold_name(table.columns()[match.column()]);
  std::vector<bool> is_taken(matrix.sides.at(axis).size);
  const auto names = point_names(table, columns);
  for (std::size_t row = 0; row < names.size(); ++row) {
    const auto entry = places.find(names[row]);
    if (entry == places.end()) continue;
    match.point_of_row[row] = entry->second;
    if (is_taken[entry->second] && !match.repeated) match.repeated = row;
    match.found += is_taken[entry->second] ? 0 : 1;
    is_taken[entry->second] = true;
  }
  return match;
}

/// Returns every way in which some names match, with the best way first.
std::vector<KeyMatch> all_matches(const Table& table, const MarkMatrix& matrix, const std::vector<std::string>& ids) {
  std::vector<std::vector<std::size_t>> keys(ids.empty() ? std::min(kMostKeyColumns, table.columns().size()) : 1);
  for (std::size_t k = 0; ids.empty() && k < keys.size(); ++k) keys[k] = {k};
  for (const std::string& id : ids) keys[0].push_back(table.column(id));
  std::vector<KeyMatch> matches;
  for (const Axis axis : {MarkMatrix::kRows, MarkMatrix::kColumns}) {
    if (matrix.points.value_or(axis) != axis || matrix.sides.at(axis).names.empty()) continue;
    PointPlaces places;
    for (std::uint32_t k = 0; k < matrix.sides.at(axis).size; ++k)
      places.try_emplace(point_name({matrix.sides.at(axis).names[k]}), k);
    places.erase("");
    for (const auto& columns : keys) {
      KeyMatch match = match_key(table, columns, matrix, axis, places);
      if (match.found > 0) matches.push_back(std::move(match));
    }
  }
  // A feature's key is often only its number in the file, so any column that matches as many names comes first.
  std::size_t most_by_others = 0;
  for (const KeyMatch& match : matches)
    most_by_others = std::max(most_by_others, table.is_feature_key(match.column()) ? 0 : match.found);
  std::erase_if(matches, [&](const KeyMatch& match) {
    return table.is_feature_key(match.column()) && match.found <= most_by_others;
  });
  std::stable_sort(matches.begin(), matches.end(),
                   [](const KeyMatch& a, const KeyMatch& b) { return a.merit() > b.merit(); });
  return matches;
}

void require_one_to_one(const Table& table, const MarkMatrix& matrix, const KeyMatch& match) {
  if (match.repeated) {
    fail("{}: {} names an earlier point too, so the marks in {} cannot be joined. {}",
         table.place(*match.repeated, match.column()), quote(table.cell(*match.repeated, match.column())),
         matrix.source, advice_on_join(table, matrix));
  }
  std::vector<std::string_view> names(matrix.sides.at(match.axis).names.begin(),
                                      matrix.sides.at(match.axis).names.end());
  std::erase(names, "");
  std::sort(names.begin(), names.end());
  if (const auto twice = std::adjacent_find(names.begin(), names.end()); twice != names.end())
    fail("{} has the point {} twice. {}", matrix.source, quote(*twice), advice_on_join(table, matrix));
}

/// Refuses a matrix without a header, which would lose its first point and name the marks after that point's values.
void require_header(const Table& table, const MarkMatrix& matrix, const KeyMatch& match) {
  if (match.axis != MarkMatrix::kRows || matrix.keys.empty()) return;
  const std::string heading = point_name({matrix.keys.begin(), matrix.keys.end()});
  const auto names = point_names(table, match.columns);
  for (std::size_t row = 0; !heading.empty() && row < names.size(); ++row) {
    if (names[row] == heading && match.point_of_row[row] == JoinedMarks::kNoPoint)
      fail("{} begins with the point {}, where the marks' names should be. Add a header", matrix.source,
           quote(heading));
  }
}

bool is_complete(const KeyMatch& match, const MarkMatrix& matrix) {
  return match.found == match.point_of_row.size() && match.found == matrix.sides.at(match.axis).size;
}

/// Refuses a match that may be an accident, or that has an equal rival. Rows numbered from 0 nearly all match rows
/// numbered from 1, and so may a column of sizes.
void refuse_chance_match(const Table& table, const MarkMatrix& matrix, const std::vector<KeyMatch>& matches) {
  const KeyMatch& best = matches[0];
  const auto& names = matrix.sides.at(best.axis).names;
  const std::string& column = table.columns()[best.column()];
  if (!best.has_same_heading && parse_number(names.back()) && !is_long_integer(names.back()) &&
      !is_complete(best, matrix)) {
    fail(
        "{} numbers its {} from {}, and no column of {} has exactly those numbers, so the two files may number the "
        "points differently. {}",
        matrix.source, counted(names.size(), "point"), quote(names[0]), table.name(), advice_on_join(table, matrix));
  }
  for (const KeyMatch& other : matches) {
    if (other.merit() != best.merit() || (other.axis == best.axis && other.point_of_row == best.point_of_row)) continue;
    if (other.column() == best.column())
      fail("{} has the points' names along both sides. Give the marks other names", matrix.source);
    fail("{}: both {} and {} could hold the names that {} gives its points. Say which with {}", table.name(),
         quote(column), quote(table.columns()[other.column()]), matrix.source, spelt("id"));
  }
}

/// Returns whether a matrix in memory is to be joined in the order of the points. That is so for one with names on at
/// most one side, and for points that were given as coordinates, unless most of the points are found by name.
bool goes_by_order(const Table& table, const MarkMatrix& matrix, const std::vector<KeyMatch>& matches, bool has_ids) {
  const auto& [rows, columns] = matrix.sides;
  const bool is_located = table.given() != nullptr && table.given()->x;
  if (!is_located && !rows.names.empty() && !columns.names.empty()) return false;
  if (matches.empty()) return true;
  const KeyMatch& best = matches[0];
  // The columns of such points are marks, whose numbers may match those of the rows by accident.
  if (is_located && !has_ids && is_number(matrix.sides.at(best.axis).names[0])) return true;
  return 2 * best.found <= table.size() && matrix.sides.at(1 - best.axis).size == table.size();
}

/// Returns whether both the table and the matrix have words that seem to name the points.
bool both_name_the_points(const Table& table, const MarkMatrix& matrix) {
  const auto names_points = [&](const MarkMatrix::Side& side) {
    return side.size == table.size() && !side.names.empty() && is_word(side.names[0]);
  };
  if (matrix.sides[0].size == matrix.sides[1].size ||
      (!names_points(matrix.sides[0]) && !names_points(matrix.sides[1])))
    return false;
  for (std::size_t column = 0; column < std::min(kMostKeyColumns, table.columns().size()); ++column) {
    if (is_word(table.cell(0, column)) && holds_names(table, column)) return true;
  }
  return false;
}

}  // namespace

void join_marks(Table& table, MarkMatrix matrix, std::vector<std::string> ids) {
  const auto& [rows, columns] = matrix.sides;
  const auto is_column = [&](const std::string& name) { return table.find_column(name).has_value(); };
  if (ids.empty() && matrix.keys.size() > 1 && std::all_of(matrix.keys.begin(), matrix.keys.end(), is_column))
    ids = matrix.keys;
  auto matches = all_matches(table, matrix, ids);
  if (goes_by_order(table, matrix, matches, !ids.empty())) {
    if (!ids.empty() || both_name_the_points(table, matrix))
      matrix.doubts.emplace_back(reading_doubt::JoinedInOrder{matrix.source});
    return join_in_order(table, std::move(matrix));
  }
  if (matches.empty() || matches[0].repeated || 2 * matches[0].found < table.size())
    refuse_rounded_names(table, matrix);
  if (matches.empty()) {
    fail(
        "{} names none of the points in {}: its rows begin with {}, and its columns with {}. R changes names unless "
        "check.names is FALSE. {}",
        matrix.source, table.name(), quote(rows.names[0]), quote(columns.names[0]), advice_on_join(table, matrix));
  }
  KeyMatch& best = matches[0];
  require_header(table, matrix, best);
  require_one_to_one(table, matrix, best);
  if (ids.empty()) refuse_chance_match(table, matrix, matches);
  // The barcodes of a 10x matrix are names, even if they are 1, 2, 3 and so on.
  const bool has_barcodes = matrix.points && !matrix.row_table;
  const bool is_unnamed = !has_barcodes && best.axis == MarkMatrix::kRows &&
                          (matrix.keys.empty() || matrix.keys.back().empty()) && counts_rows(rows.names);
  if (is_unnamed && (ids.empty() || !is_complete(best, matrix))) {
    matrix.doubts.emplace_back(reading_doubt::JoinedByRowCount{
        .matrix = matrix.source, .first_count = rows.names[0], .file = table.name(), .column = best.column() + 1});
  }
  table.join({std::move(matrix), best.axis, std::move(best.point_of_row)});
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
