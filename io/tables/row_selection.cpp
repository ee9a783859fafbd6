#include "io/tables/row_selection.hpp"

#include <array>
#include <map>
#include <set>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "io/checks/merged_cells.hpp"
#include "io/formats/cell_values.hpp"
#include "io/tables/table_values.hpp"

namespace marklab {
namespace {

struct Condition {
  TableValues subject;
  std::string comparison;
  std::string value;
};

/// A column's name may itself hold signs such as < or =. We therefore try each sign as the comparison, and take the
/// first that has a column on its left, or else the first that has a formula there.
Condition parse_condition(const Table& table, const std::string& text) {
  constexpr std::size_t kMostReadings = 20;  // Each reading copies the text, and may be parsed as a formula.
  std::vector<std::array<std::string, 3>> readings;
  for (std::size_t k = text.find_first_of("=<>!"); k != std::string::npos && readings.size() < kMostReadings;
       k = text.find_first_of("=<>!", k + 1)) {
    const std::size_t length = text[k + 1] == '=' ? 2 : 1;
    if (text[k] == '!' && length == 1) continue;
    readings.push_back(
        {std::string(trim(text.substr(0, k))), text.substr(k, length), std::string(trim(text.substr(k + length)))});
    k += length - 1;
  }
  if (readings.empty()) fail("the condition {} should read COLUMN=VALUE, or have !=, <, <=, > or >=", quote(text));
  for (const bool equality_only : {true, false}) {
    for (const auto& [subject, comparison, value] : readings) {
      if ((!equality_only || comparison == "=") && table.find_column(subject))
        return {{table, subject}, comparison, value};
    }
  }
  for (const auto& [subject, comparison, value] : readings) {
    if (const auto formula = TableValues::find(table, subject)) return {*formula, comparison, value};
  }
  return {{table, readings[0][0]}, readings[0][1], readings[0][2]};
}

template <class Value>
bool holds(const Value& left, const std::string& comparison, const Value& right) {
  if (left == right) return comparison.ends_with('=') && comparison != "!=";
  return comparison == "!=" || comparison[0] == (left < right ? '<' : '>');
}

/// A file that stores 0.1 in single precision holds 0.100000001..., which must still equal a limit of 0.1. Returns that
/// stand-in for the limit if all the numbers fit single precision, and otherwise the limit itself.
double limit_as_stored(double limit, const std::vector<double>& numbers) {
  // From here on single precision has no decimals, and a column of whole numbers would pass for it.
  constexpr double kLeastWithoutDecimals = 1U << 23U;
  const auto is_single = [](double number) {
    return !(std::abs(number) <= std::numeric_limits<float>::max()) || static_cast<float>(number) == number;
  };
  if (std::abs(limit) >= kLeastWithoutDecimals || !std::all_of(numbers.begin(), numbers.end(), is_single)) return limit;
  const auto single = static_cast<float>(limit);
  return parse_number(fmt::format("{}", single)) == limit ? single : limit;
}

/// The digits of a text file mean what they say, but other sources may hold binary numbers.
bool may_be_binary(const Table& table, std::optional<std::size_t> column) {
  return table.system() || (column ? table.is_typed(*column) : table.given() != nullptr || table.joined() != nullptr);
}

/// Returns for each row whether its cell equals `value`. If no cell has exactly that text, the value is tried without
/// its quotes, or as a number or a date.
std::vector<bool> equal_cells(const Table& table, std::size_t column, std::string_view value,
                              const std::vector<std::size_t>& rows) {
  std::vector<bool> equal(rows.size());
  for (std::size_t k = 0; k < rows.size(); ++k) equal[k] = table.cell(rows[k], column) == value;
  if (std::count(equal.begin(), equal.end(), true) > 0) return equal;
  if (value.size() > 1 && (value[0] == '"' || value[0] == '\'') && value.back() == value[0])
    return equal_cells(table, column, value.substr(1, value.size() - 2), rows);
  std::string wanted(value);
  if (const auto number = parse_number(value); number && !is_long_integer(value) && may_be_binary(table, column)) {
    std::vector<double> numbers;
    numbers.reserve(rows.size());
    for (const std::size_t row : rows) numbers.push_back(parse_number(table.cell(row, column)).value_or(kNaN));
    wanted = exact_number(limit_as_stored(*number, numbers));
  }
  for (std::size_t k = 0; k < rows.size(); ++k) equal[k] = spells_the_same(table.cell(rows[k], column), wanted);
  return equal;
}

std::vector<std::size_t> rows_meeting(const Table& table, const Condition& condition,
                                      const std::vector<std::size_t>& rows) {
  const auto& [subject, comparison, value] = condition;
  const bool ordered = comparison[0] == '<' || comparison[0] == '>';
  const auto column = subject.column();
  std::vector<bool> meets(rows.size());
  if (column && !ordered) {
    meets = equal_cells(table, *column, value, rows);
    for (std::size_t k = 0; comparison == "!=" && k < rows.size(); ++k)
      meets[k] = !meets[k] && !table.label(rows[k], *column).empty();
  } else if (column && is_date(value)) {
    for (std::size_t k = 0; k < rows.size(); ++k) {
      const std::string date = with_plain_date(table.label(rows[k], *column));
      if (!date.empty() && !is_date(date))
        fail("{}: {} is not a date of the form 2024-05-01", table.place(rows[k], *column), quote(date));
      meets[k] = !date.empty() && holds(date.substr(0, value.size()), comparison, with_plain_date(value));
    }
  } else if (column && is_long_integer(value) && value[0] != '-') {
    const auto numbers = subject.numbers(rows);
    for (std::size_t k = 0; k < rows.size(); ++k) {
      // As doubles, neighbouring long integers are equal. With as many digits, they are in the order of their texts.
      const std::string_view cell = table.cell(rows[k], *column);
      meets[k] = is_long_integer(cell) && cell.size() == value.size() && cell[0] != '-'
                     ? holds(cell, comparison, std::string_view(value))
                     : !std::isnan(numbers[k]) && holds(numbers[k], comparison, parse_number(value).value_or(kNaN));
    }
  } else {
    const auto limit = parse_number(value);
    if (!limit)
      fail(
          "{} is compared with {}, which is not a number written with a decimal point. A condition compares a column "
          "or a formula with one number",
          quote(subject.name()), quote(value));
    const auto numbers = subject.numbers(rows);
    const double stored = may_be_binary(table, column) ? limit_as_stored(*limit, numbers) : *limit;
    for (std::size_t k = 0; k < rows.size(); ++k)
      meets[k] = !std::isnan(numbers[k]) && holds(numbers[k], comparison, stored);
  }
  std::vector<std::size_t> kept;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    if (meets[k]) kept.push_back(rows[k]);
  }
  return kept;
}

std::vector<std::string> values_in(const Table& table, std::size_t column, const std::vector<std::size_t>& rows) {
  std::vector<std::string> values;
  std::set<std::string_view> seen;
  for (const std::size_t row : rows) {
    if (seen.insert(table.cell(row, column)).second) values.emplace_back(table.cell(row, column));
  }
  return values;
}

}  // namespace

std::string RowSubset::name() const {
  std::vector<std::string> parts;
  parts.reserve(labels.size());
  for (const auto& [column, value] : labels) parts.push_back(fmt::format("{} = {}", column, value));
  return join(parts);
}

SelectedRows select_rows(const Table& table, const std::vector<std::string>& where) {
  RowSubset selected{{}, table.all_rows()};
  ReadingDoubts doubts;
  for (const std::string& text : where) {
    const Condition condition = parse_condition(table, text);
    const auto column = condition.subject.column();
    const bool is_equality = condition.comparison[0] == '=' && column;
    auto rows = rows_meeting(table, condition, selected.rows);
    if (rows.empty()) {
      fail("{}: no rows {}have {} {} {}{}", table.name(),
           &text == where.data() ? "" : "that meet the earlier conditions also ", quote(condition.subject.name()),
           condition.comparison, quote(condition.value),
           is_equality ? ". " + suggest(condition.value, values_in(table, *column, selected.rows)) : "");
    }
    if (is_equality) selected.labels.emplace_back(condition.subject.name(), table.cell(rows[0], *column));
    if (is_equality && !condition.value.empty()) append(doubts, doubts_about_merged_cells(table, *column, rows));
    selected.rows = std::move(rows);
  }
  return {std::move(selected), std::move(doubts)};
}

SplitRows split_into_subsets(const Table& table, const std::vector<std::size_t>& columns,
                             const std::vector<std::size_t>& rows) {
  if (columns.empty()) return {.subsets = {RowSubset{.rows = rows}}};
  std::vector<RowSubset> subsets;
  std::map<std::vector<std::string_view>, std::size_t> places;
  std::map<std::size_t, std::vector<std::size_t>> lacking;
  std::vector<std::string_view> values(columns.size());
  for (const std::size_t row : rows) {
    for (std::size_t k = 0; k < columns.size(); ++k) values[k] = table.label(row, columns[k]);
    if (const auto gap = std::find(values.begin(), values.end(), ""); gap != values.end()) {
      lacking[columns[gap - values.begin()]].push_back(table.line(row));
      continue;
    }
    const auto [entry, is_new] = places.try_emplace(values, subsets.size());
    if (is_new) subsets.emplace_back();
    for (std::size_t k = 0; is_new && k < columns.size(); ++k)
      subsets.back().labels.emplace_back(table.columns()[columns[k]], values[k]);
    subsets[entry->second].rows.push_back(row);
  }
  if (subsets.empty())
    fail("{}: no row has a value of {}", table.name(), quote(table.columns()[lacking.begin()->first]));
  ReadingDoubts doubts;
  for (const auto& [column, lines] : lacking) {
    doubts.emplace_back(reading_doubt::RowsInNoSubset{.column = table.columns()[column], .lines = lines});
  }
  return {std::move(subsets), std::move(doubts)};
}

}  // namespace marklab
