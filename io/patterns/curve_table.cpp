#include "io/patterns/curve_table.hpp"

#include <algorithm>
#include <set>

#include "core/base/error.hpp"
#include "core/base/text.hpp"

namespace marklab {
namespace {

/// Returns true for names such as sim1 or sim_12, but not for "similarity".
bool is_numbered_simulation(const std::string& name) {
  const std::string stem = name.substr(0, name.find_last_not_of("0123456789._ ") + 1);
  return stem != name && (stem == "sim" || stem == "sim_m" || stem == "simulated" || stem == "simulation");
}

struct CurveColumns {
  std::vector<std::size_t> chosen;  ///< The order is r, the observed curve, and then the simulated curves.
  std::vector<std::string> skipped;
};

CurveColumns choose_columns(const Table& table) {
  std::vector<std::string> names;
  for (const std::string& name : table.columns()) names.push_back(lower(name));
  // If no column is named r, we take the first column, or the second if the first holds unnamed row labels.
  std::size_t r = std::find(names.begin(), names.end(), "r") - names.begin();
  if (r == names.size()) r = names[0].empty() ? 1 : 0;
  const std::set<std::string> derived{"r", "r.1", "theo", "mmean", "lo", "hi", "central", "lower", "upper"};
  std::vector<std::size_t> chosen{r};
  std::vector<std::string> skipped;
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (names[k] == "obs" || names[k] == "observed") {
      chosen.insert(chosen.begin() + 1, k);
    } else if (k > r && !derived.contains(names[k])) {
      chosen.push_back(k);
    } else if (k != r && !names[k].empty()) {
      skipped.push_back(table.columns()[k]);
    }
  }
  if (chosen.size() < 3) {
    fail(
        "{} has no simulated curves. It needs a column for r, one for the observed curve, and one for each simulated "
        "curve",
        table.name());
  }
  if (is_numbered_simulation(names[chosen[1]]) && is_numbered_simulation(names[chosen[2]]))
    fail("{} has only simulated curves. Add the observed one as 'obs'", table.name());
  return {std::move(chosen), std::move(skipped)};
}

}  // namespace

CurveTable read_curves(const Table& table) {
  const auto [chosen, skipped] = choose_columns(table);
  ReadingDoubts doubts = table.doubts();
  if (!skipped.empty()) doubts.emplace_back(reading_doubt::SkippedCurveColumns{skipped});
  std::vector<std::vector<double>> columns;
  columns.reserve(chosen.size());
  const auto rows = table.all_rows();
  for (const std::size_t column : chosen) columns.push_back(table.numbers(column, rows, true));
  const std::vector<double>& r = columns[0];
  std::vector<std::size_t> defined;
  for (std::size_t row = 0; row < r.size(); ++row) {
    if (std::isnan(r[row]) || (row > 0 && r[row] <= r[row - 1])) {
      fail("{}: the distances must rise from row to row", table.place(row, chosen[0]));
    }
    if (std::none_of(columns.begin(), columns.end(), [&](const auto& column) { return std::isnan(column[row]); })) {
      defined.push_back(row);
    }
  }
  if (defined.empty()) fail("{}: at every distance some curve is missing", table.name());
  if (defined.size() < r.size()) {
    doubts.emplace_back(reading_doubt::UndefinedDistances{r.size() - defined.size()});
  }
  CurveSet<double> curves(defined.size(), columns.size() - 1);
  for (std::size_t row = 0; row < defined.size(); ++row) {
    for (std::size_t k = 0; k < curves.curves(); ++k) curves.row(row)[k] = columns[k + 1][defined[row]];
  }
  return {r, defined, std::move(curves), table.columns()[chosen[1]], doubts};
}

}  // namespace marklab
