#include "io/patterns/all_marks.hpp"

#include <algorithm>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "inference/nulls/matched_runs.hpp"
#include "io/checks/label_names.hpp"
#include "io/checks/size_effects.hpp"
#include "io/formats/cell_values.hpp"
#include "io/tables/table_values.hpp"

namespace marklab {
namespace {

/// Many genes look like other headings once their digits are ignored, as Id2, Sp1 and Col1a1 do.
bool looks_like_a_gene(const std::string& name) {
  return name.find_first_of("0123456789") != std::string::npos && name.find_first_of("_ .:") == std::string::npos;
}

/// Whether the heading is that of a shape, a stain or a measure of quality, which instruments put beside the counts.
bool names_no_count(const std::string& name) {
  const std::string plain = lower(name);
  const bool has_several_words = plain.find_first_of("_ .:") != std::string::npos;
  return !looks_like_a_gene(name) &&
         (names_one_of(plain, {"width", "height", "length", "diameter", "perimeter", "intensity", "dapi", "feature",
                               "genes", "count", "score", "pct", "qc"}) ||
          (has_several_words && names_one_of(plain, {"mean", "median", "max", "min", "std", "sum"})));
}

/// Whether the heading says that the column names, places or sizes the points.
bool names_no_measurement(const std::string& name) {
  if (name.empty() || names_a_size(name)) return true;
  if (looks_like_a_gene(name)) return false;
  // Capitals would be taken for the starts of words, and the gene LYZ for the coordinates y and z.
  const std::string plain = lower(name);
  const bool ends_in_id = name.size() > 2 && name.ends_with("ID") && plain[name.size() - 3] == name[name.size() - 3];
  return ends_in_id || plain == "cell" || names_unordered_classes(plain) ||
         (plain != "t" && unit_of_sampling(plain) != SamplingUnit::kNone) ||
         names_one_of(plain, {"id", "no", "nr", "tag", "index", "barcode", "row", "col", "x", "y", "z", "px"});
}

/// Whether the values only number the rows.
bool are_row_numbers(const std::vector<double>& values) {
  constexpr std::size_t kLeastRows = 10;
  const auto is_not_next = [](double one, double next) { return next != one + 1; };
  const auto is_long = [](double value) { return std::abs(value) >= kLeastLongInteger && value == std::floor(value); };
  return values.size() >= kLeastRows &&
         (std::adjacent_find(values.begin(), values.end(), is_not_next) == values.end() ||
          std::all_of(values.begin(), values.end(), is_long));
}

}  // namespace

std::vector<Marks> measured_columns(const Table& table, const std::vector<std::size_t>& rows,
                                    const std::set<std::size_t>& reserved) {
  const auto& known = table.recognised();
  std::vector<Marks> columns;
  for (std::size_t column = 0; column < table.own_columns().size(); ++column) {
    const std::string& name = table.columns()[column];
    if (reserved.contains(column) || !table.problem(column).empty() || table.is_feature_key(column) ||
        names_no_measurement(name) ||
        (known && std::count(known->known->columns.begin(), known->known->columns.end(), name) > 0))
      continue;
    Marks marks = TableValues(table, column).marks(rows, false);
    if (!marks.is_categorical() && !are_row_numbers(marks.values)) columns.push_back(std::move(marks));
  }
  const auto is_other = [](const Marks& marks) { return !are_counts(marks.values) || names_no_count(marks.name); };
  const std::size_t counts = columns.size() - std::count_if(columns.begin(), columns.end(), is_other);
  if (counts >= kLeastMarksOfPanel && 2 * counts >= columns.size()) std::erase_if(columns, is_other);
  return columns;
}

MarkTotals totals_of_matrix(const Table& table, const MatrixSurvey& survey) {
  const JoinedMarks& joined = *table.joined();
  MarkTotals totals{std::vector<double>(table.size()), survey.marks.size()};
  for (std::size_t row = 0; row < table.size(); ++row) {
    if (joined.has_row(row)) totals.by_row[row] = survey.totals[joined.point_of(row)];
  }
  return totals;
}

MarkTotals totals_of_columns(const Table& table, const std::vector<std::size_t>& rows,
                             const std::vector<Marks>& columns) {
  MarkTotals totals{std::vector<double>(table.size()), columns.size()};
  for (const Marks& marks : columns) {
    for (std::size_t k = 0; k < rows.size(); ++k)
      totals.by_row[rows[k]] += std::isnan(marks.values[k]) ? 0 : marks.values[k];
  }
  return totals;
}

MarkTotals totals_of_marks(const Table& table, const std::vector<std::size_t>& rows,
                           const std::set<std::size_t>& reserved) {
  return table.joined() != nullptr ? totals_of_matrix(table, survey_matrix(*table.joined(), rows))
                                   : totals_of_columns(table, rows, measured_columns(table, rows, reserved));
}

bool stands_for_total(const Table& table, const std::string& size) {
  if (size != kTotalOfMarks) return false;
  const auto column = table.find_column(size);
  return !column || *column >= table.own_columns().size();
}

void require_several_marks(const Table& table, std::size_t marks, const std::string& option) {
  if (marks < 2)
    fail("{}: {} needs at least two marks to add up, and the data have {}. Name a column of sizes in place of total",
         table.name(), option, marks);
}

}  // namespace marklab
