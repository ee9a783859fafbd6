#include "io/read/suspect_data.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "core/base/error.hpp"
#include "core/base/text.hpp"

namespace marklab {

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
  constexpr std::size_t kFootRows = 6;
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
