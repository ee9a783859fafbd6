#include "io/read/suspect_data.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "io/read/cell_values.hpp"

namespace marklab {
namespace {

constexpr std::size_t kFootRows = 6;

/// Of the values that are not missing.
struct Summaries {
  static constexpr std::array kNames{"mean", "median", "sum", "standard deviation"};
  std::array<double, 4> values{kNaN, kNaN, kNaN, kNaN};
  double spread = 0;

  explicit Summaries(std::vector<double> known) {
    std::erase_if(known, [](double value) { return std::isnan(value); });
    if (known.size() < 2) return;
    spread = std::sqrt(variance(known));
    values = {mean(known), quantile(known, 0.5), mean(known) * static_cast<double>(known.size()), spread};
  }
};

/// Half a unit in the last decimal that a value needs.
double rounding_of(double value) {
  double unit = 1;
  while (unit > 1e-9 * std::abs(value) && std::abs(std::remainder(value, unit)) > 1e-12 * std::abs(value)) unit /= 10;
  return 0.51 * unit;
}

/// That a row would match a summary so closely by chance; 1 if it does not match.
double chance_of_match(const std::vector<Summaries>& above, std::size_t kind,
                       const std::vector<std::vector<double>>& columns, std::size_t row) {
  double chance = 1;
  for (std::size_t k = 0; k < columns.size(); ++k) {
    const double value = columns[k][row];
    if (k >= 2 && std::isnan(value)) continue;
    if (!(std::abs(value - above[k].values.at(kind)) <= rounding_of(value))) return 1;
    chance *= std::min(1.0, rounding_of(value) / above[k].spread);
  }
  return chance;
}

}  // namespace

void refuse_summary_values(const Table& table, std::span<const std::size_t> rows,
                           const std::vector<std::vector<double>>& columns) {
  // The first of several summary rows is of all the rows above it, and the others are not.
  for (std::size_t foot = 1; foot <= kFootRows && foot + kFootRows <= rows.size(); ++foot) {
    const std::size_t end = rows.size() - foot;
    std::vector<Summaries> above;
    above.reserve(columns.size());
    for (const auto& column : columns) above.emplace_back(std::vector(column.data(), column.data() + end));
    for (std::size_t row = end; row < rows.size(); ++row) {
      for (std::size_t kind = 0; kind < Summaries::kNames.size(); ++kind) {
        if (chance_of_match(above, kind, columns, row) > 2e-4) continue;
        const std::string_view label = table.cell(rows[row], 0);
        fail("{}, row {}{}: it holds the {} of the rows above, and is no point. Remove the row", table.name(),
             table.line(rows[row]), is_word(label) ? " (" + quote(label) + ")" : "", Summaries::kNames.at(kind));
      }
    }
  }
}

void note_suspect_marks(const Marks& marks, std::vector<std::string>& notes) {
  std::map<std::string, std::string> spellings;
  for (const std::string& category : marks.categories) {
    const auto [first, is_new] = spellings.try_emplace(lower(category), category);
    if (is_new) continue;
    return notes.push_back(fmt::format("The mark {} holds {} and {}, which were read as different categories.",
                                       quote(marks.name), quote(first->second), quote(category)));
  }
  if (marks.values.empty() || marks.is_categorical()) return;
  const auto [least, most] = std::minmax_element(marks.values.begin(), marks.values.end());
  for (const double code : {-99, -999, -9999, -99999, 9999, 99999}) {
    if (code != (code < 0 ? *least : *most)) continue;
    notes.push_back(fmt::format("The mark {} holds {}, which was read as a value. Write NA if it means missing.",
                                quote(marks.name), code));
  }
}

void check_last_rows(const Table& table, std::span<const std::size_t> rows, std::vector<std::string>& notes) {
  if (rows.size() <= 2 * kFootRows) return;
  const std::set<std::string> labels{"mean", "average", "avg", "median", "total", "sum", "sd", "stdev"};
  for (const std::size_t row : rows.last(kFootRows)) {
    for (std::size_t column = 0; column < table.columns().size(); ++column) {
      const std::string_view cell = table.cell(row, column);
      if (!labels.contains(lower(cell))) continue;
      if (std::count_if(rows.begin(), rows.end(),
                        [&](std::size_t other) { return table.cell(other, column) == cell; }) > 1)
        continue;
      // These two could as well be a species' code or a state.
      if (lower(cell) == "sd" || lower(cell) == "sum") {
        notes.push_back(
            fmt::format("{}: the row is labelled {}, and was read as a point.", table.place(row, column), quote(cell)));
        continue;
      }
      fail("{}: {} labels a summary, not a point. Remove the row", table.place(row, column), quote(cell));
    }
  }
  std::size_t row = 1;
  while (row < table.size() && table.line(row) == table.line(row - 1) + 1) ++row;
  if (row <= rows.back() && row + kFootRows >= table.size()) {
    notes.push_back(
        fmt::format("{}: the rows from {} on stand apart, and were read as points. Remove them if they are summaries.",
                    table.name(), table.line(row)));
  }
}

}  // namespace marklab
