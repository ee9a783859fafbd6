#include "io/tables/table_values.hpp"

#include <map>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "io/formats/cell_values.hpp"
#include "io/tables/column_names.hpp"
#include "io/tables/name_patterns.hpp"

namespace marklab {
namespace {

/// Returns whether the cell was probably meant as a number. That holds for "12 cm", "<5", "3.5x" and dates, but not for
/// "3_immune" or "2b".
bool is_spoilt_number(std::string_view cell) {
  const std::size_t digit = cell.find_first_of("0123456789");
  if (cell == kUncalculated || is_date(cell)) return true;
  if (digit == std::string_view::npos || digit > cell.find_first_not_of("<>=~+-.,$ ")) return false;
  const std::size_t end = std::min(cell.find_first_not_of("0123456789.,", digit), cell.size());
  const std::string_view rest = trim(cell.substr(end));
  const bool has_decimals = cell.substr(digit, end - digit - 1).find_first_of(".,") != std::string_view::npos;
  return rest.find_first_not_of("*?!") == std::string_view::npos || is_unit(rest) ||
         (has_decimals && rest.find_first_of("-_") == std::string_view::npos);
}

bool holds_categories(const Table& table, std::size_t column, const std::vector<std::size_t>& rows) {
  // A column with more different numbers than this is a measurement, and any words in it are faults.
  constexpr std::size_t kMostNumberedCategories = 8;
  // Cells such as 3a are taken for typing errors as long as at most one row in this many has one.
  constexpr std::size_t kRowsPerSlip = 50;
  std::set<std::string_view> numbers;
  std::ptrdiff_t balance = 0;
  std::size_t led_by_digits = 0;
  for (const std::size_t row : rows) {
    const std::string_view cell = table.cell(row, column);
    if (is_missing(cell)) continue;
    if (is_number(cell) && numbers.insert(cell).second && numbers.size() > kMostNumberedCategories) return false;
    if (cell == kUncalculated) return false;
    const bool numeric = numbers.contains(cell) || is_spoilt_number(cell);
    balance += numeric ? -1 : 1;
    led_by_digits += !numeric && cell[0] >= '0' && cell[0] <= '9' ? 1 : 0;
  }
  // Stages such as 1, 2, 3a and 3b are categories, even if most cells are plain numbers.
  return balance > 0 || led_by_digits > std::max<std::size_t>(1, rows.size() / kRowsPerSlip);
}

std::vector<std::size_t> matching_columns(const Table& table, const std::string& pattern) {
  // Joined marks are searched first, so that * stands for the joined marks alone.
  const std::size_t own = table.own_columns().size();
  const std::span<const std::string> names = table.columns();
  std::vector<std::size_t> joined = matching_names(names.subspan(own), pattern);
  for (std::size_t& column : joined) column += own;
  return joined.empty() ? matching_names(names.first(own), pattern) : joined;
}

}  // namespace

TableValues::TableValues(const Table& table, const std::string& text, const RasterColumns* rasters)
    : table_(&table), name_(text), rasters_(rasters) {
  const bool is_raster = rasters != nullptr && rasters->contains(text);
  if (!is_raster) column_ = table.find_column(text);
  if (is_raster || (!column_ && text.find_first_of("()+-*/^<>=`%") != std::string::npos)) {
    Vocabulary vocabulary{table.columns()};
    if (rasters != nullptr) {
      for (const auto& raster : *rasters) vocabulary.variables.push_back(raster.first);
    }
    try {
      formula_.emplace(text, vocabulary);
    } catch (const InputError& error) {
      fail("{} has no column {}. {} Nor is it a formula of columns: {}", table.name(), quote(text),
           suggest(text, table.columns()), error.what());
    }
    for (std::size_t k = 0; k < vocabulary.variables.size(); ++k) {
      if (formula_->uses(k)) return;
    }
  }
  column_ = table.column(text);
  name_ = table.columns()[*column_];
}

std::optional<TableValues> TableValues::find(const Table& table, const std::string& text) {
  if (const auto column = table.find_column(text)) return TableValues(table, *column);
  try {
    return TableValues(table, text);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::map<std::size_t, std::vector<double>> TableValues::inputs(const std::vector<std::size_t>& rows) const {
  std::map<std::size_t, std::vector<double>> used;
  for (std::size_t k = 0; formula_ && k < table_->columns().size(); ++k) {
    if (formula_->uses(k)) used[k] = table_->numbers(table_->column(table_->columns()[k]), rows);
  }
  return used;
}

std::vector<double> TableValues::numbers(const std::vector<std::size_t>& rows) const {
  if (!formula_) return table_->numbers(column_.value_or(0), rows);
  auto used = inputs(rows);
  std::vector<double> variables(table_->columns().size());
  if (rasters_ != nullptr) {
    for (const auto& [name, by_row] : *rasters_) {
      for (std::size_t k = 0; formula_->uses(variables.size()) && k < rows.size(); ++k)
        used[variables.size()].push_back(by_row[rows[k]]);
      variables.emplace_back();
    }
  }
  std::vector<double> values;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    bool complete = true;
    for (const auto& [column, numbers] : used) complete = !std::isnan(variables[column] = numbers[k]) && complete;
    values.push_back(complete ? (*formula_)(variables) : kNaN);
    if (!complete || std::isfinite(values.back())) continue;
    const std::size_t first = used.begin()->first;
    if (first >= table_->columns().size())
      fail("{}, row {}: {} has no finite value at this point. Change the formula", table_->name(),
           table_->line(rows[k]), quote(name_));
    fail("{}: {} has no finite value for {}. Change the formula, or leave out such rows", table_->place(rows[k], first),
         quote(name_), quote(table_->cell(rows[k], first)));
  }
  return values;
}

Marks TableValues::marks(const std::vector<std::size_t>& rows, bool as_categories) const {
  if (!column_) return {name_, numbers(rows)};
  Marks marks{name_};
  if (table_->is_typed(*column_)) {
    marks = table_->typed_column(*column_, rows);
    marks.name = name_;
    // Long integers are kept as text. As a mark they are numbers, as they would be in a text file.
    const auto& texts = marks.categories;
    if (!as_categories && std::any_of(texts.begin(), texts.end(), is_long_integer) &&
        std::all_of(texts.begin(), texts.end(), is_number))
      return {name_, numbers(rows)};
    return marks.is_categorical() || marks.is_finite() ? marks : Marks{name_, numbers(rows)};
  }
  if (!as_categories && !holds_categories(*table_, *column_, rows)) return {name_, numbers(rows)};
  std::map<std::string_view, double> codes;
  for (const std::size_t row : rows) {
    const std::string_view cell = table_->label(row, *column_);
    if (cell.empty()) {
      marks.values.push_back(kNaN);
      continue;
    }
    const auto [entry, is_new] = codes.try_emplace(cell, static_cast<double>(codes.size()));
    if (is_new) marks.categories.emplace_back(cell);
    marks.values.push_back(entry->second);
  }
  return marks;
}

std::string in_formula(const std::string& name) {
  const bool is_plain = lower(name).find_first_not_of("abcdefghijklmnopqrstuvwxyz_0123456789") == std::string::npos;
  return is_plain && !parse_number(name.substr(0, 1)) ? name : "`" + name + "`";
}

std::vector<TableValues> find_marks(const Table& table, const std::vector<std::string>& texts,
                                    const std::set<std::size_t>& taken, const RasterColumns* rasters) {
  std::vector<TableValues> marks;
  // The value is true if the user named the mark outright, and false if a pattern matched it.
  std::map<std::string, bool> named;
  const auto add = [&](const TableValues& values, bool outright) {
    const auto [entry, is_new] = named.try_emplace(values.name(), outright);
    if (!is_new && outright && entry->second) fail("the mark {} is given twice", quote(values.name()));
    if (is_new) marks.push_back(values);
  };
  for (const std::string& text : texts) {
    auto matches = text.find_first_of("*?") == std::string::npos || TableValues::find(table, text)
                       ? std::vector<std::size_t>()
                       : matching_columns(table, text);
    std::erase_if(matches, [&](std::size_t column) {
      return taken.contains(column) || !table.problem(column).empty() || table.is_feature_key(column);
    });
    if (matches.empty() && (text.starts_with('*') || text.ends_with('*')) && !table.find_column(text)) {
      fail("{}: no column of marks matches {}. {}", table.name(), quote(text), suggest("", table.columns()));
    }
    if (matches.empty()) add({table, text, rasters}, true);
    for (const std::size_t column : matches)
      add(column < table.own_columns().size() ? TableValues(table, table.columns()[column])
                                              : TableValues(table, column),
          false);
  }
  return marks;
}

}  // namespace marklab
