#include "io/matrix/join.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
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

std::string advice_on_ids() {
  return fmt::format("Name the columns with {} and, in the second table, {}; both may be repeated", spelt("id"),
                     spelt("marks_id"));
}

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
  // Each column costs a look-up for every row, and columns of names usually come early.
  constexpr std::size_t kMostKeyColumns = 100;
  std::vector<std::vector<std::size_t>> keys(ids.empty() ? std::min(kMostKeyColumns, table.columns().size()) : 1);
  for (std::size_t k = 0; ids.empty() && k < keys.size(); ++k) keys[k] = {k};
  for (const std::string& id : ids) keys[0].push_back(table.column(id));
  std::vector<KeyMatch> matches;
  for (const Axis axis : {MarkMatrix::kRows, MarkMatrix::kColumns}) {
    if (matrix.points.value_or(axis) != axis) continue;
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
         matrix.source, advice_on_ids());
  }
  std::vector<std::string_view> names(matrix.sides.at(match.axis).names.begin(),
                                      matrix.sides.at(match.axis).names.end());
  std::erase(names, "");
  std::sort(names.begin(), names.end());
  if (const auto twice = std::adjacent_find(names.begin(), names.end()); twice != names.end())
    fail("{} has the point {} twice. {}", matrix.source, quote(*twice), advice_on_ids());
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
  if (!best.has_same_heading && parse_number(names.back()) && !is_complete(best, matrix)) {
    fail("{} numbers its {} from {}, and no column of {} has just those numbers, so they may count in other ways. {}",
         matrix.source, counted(names.size(), "point"), quote(names[0]), table.name(), advice_on_ids());
  }
  for (const KeyMatch& other : matches) {
    if (other.merit() != best.merit() || (other.axis == best.axis && other.point_of_row == best.point_of_row)) continue;
    if (other.column() == best.column())
      fail("{} has the points' names along both sides. Give the marks other names", matrix.source);
    fail("{}: both {} and {} could hold the names that {} gives its points. Say which with {}", table.name(),
         quote(column), quote(table.columns()[other.column()]), matrix.source, spelt("id"));
  }
}

}  // namespace

void join_marks(Table& table, MarkMatrix matrix, const std::vector<std::string>& ids) {
  const auto& [rows, columns] = matrix.sides;
  if (rows.names.empty() || columns.names.empty()) return join_in_order(table, std::move(matrix));
  auto matches = all_matches(table, matrix, ids);
  if (matches.empty()) {
    fail(
        "{} names none of the points in {}: its rows begin with {}, and its columns with {}. Spell the names alike; R "
        "changes them unless check.names is FALSE. {}",
        matrix.source, table.name(), quote(rows.names[0]), quote(columns.names[0]), advice_on_ids());
  }
  KeyMatch& best = matches[0];
  require_header(table, matrix, best);
  require_one_to_one(table, matrix, best);
  if (ids.empty()) refuse_chance_match(table, matrix, matches);
  const bool is_unnamed =
      best.axis == MarkMatrix::kRows && (matrix.keys.empty() || matrix.keys.back().empty()) && counts_rows(rows.names);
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
