#include "io/patterns/column_summary.hpp"

#include "core/base/error.hpp"
#include "io/checks/suspect_marks.hpp"
#include "io/formats/cell_values.hpp"
#include "io/tables/table_values.hpp"

namespace marklab {
namespace {

using Kind = ColumnSummary::Kind;

void summarise_values(Marks marks, ColumnSummary& summary) {
  constexpr std::size_t kMostExamples = 3;
  marks.make_dense();
  summary.missing = std::erase_if(marks.values, [](double value) { return std::isnan(value); });
  const auto levels = distinct(marks.values);
  summary.distinct = levels.size();
  if (levels.empty()) return;
  if (!marks.is_categorical()) {
    const bool are_whole =
        std::all_of(levels.begin(), levels.end(), [](double level) { return level == std::floor(level); });
    summary.kind = are_whole ? Kind::kWholeNumbers : Kind::kNumbers;
    summary.least = levels.front();
    summary.most = levels.back();
  } else if (std::all_of(marks.categories.begin(), marks.categories.end(), is_date)) {
    const auto [first, last] = std::minmax_element(marks.categories.begin(), marks.categories.end());
    summary.kind = Kind::kDates;
    summary.examples = {*first, *last};
  } else {
    summary.kind = levels.size() == marks.values.size() && levels.size() > 1 ? Kind::kNames : Kind::kCategories;
    for (std::size_t k = 0; k < std::min(kMostExamples, levels.size()); ++k)
      summary.examples.push_back(marks.categories[static_cast<std::size_t>(levels[k])]);
  }
  if (summary.kind == Kind::kNames) return;
  summary.doubts = doubts_about_marks(marks);
  append(summary.doubts, doubts_about_meaning(marks));
}

/// Dates and long names would be refused or rounded as numbers, so they are read as text.
bool holds_only_labels(const Table& table, std::size_t column) {
  for (std::size_t row = 0; row < table.size(); ++row) {
    const std::string_view cell = table.cell(row, column);
    if (!is_date(cell) && !is_long_integer(cell) && !is_missing(cell, true)) return false;
  }
  return true;
}

}  // namespace

ColumnSummary summarise_column(const Table& table, std::size_t column) {
  ColumnSummary summary{.name = table.columns()[column], .problem = std::string(table.problem(column))};
  try {
    const bool as_text = table.is_typed(column) || holds_only_labels(table, column);
    if (summary.problem.empty()) summarise_values(TableValues(table, column).marks(table.all_rows(), as_text), summary);
  } catch (const InputError& error) {
    summary.problem = error.what();
  }
  if (!summary.problem.empty()) summary.kind = Kind::kUnreadable;
  return summary;
}

}  // namespace marklab
