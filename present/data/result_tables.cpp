#include "present/data/result_tables.hpp"

#include <fmt/core.h>

#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "inference/options/options.hpp"

namespace marklab {

void append_rows(TextTable& table, const std::vector<std::pair<TextTable::Column, std::string>>& labels,
                 const TextTable& part) {
  std::vector<std::string> cells;
  table.columns.clear();
  for (const auto& [column, cell] : labels) {
    table.columns.push_back(column);
    cells.push_back(cell);
  }
  table.columns.insert(table.columns.end(), part.columns.begin(), part.columns.end());
  for (const auto& row : part.rows) {
    auto& labelled = table.rows.emplace_back(cells);
    labelled.insert(labelled.end(), row.begin(), row.end());
  }
}

TextTable envelope_rows(const Envelope& envelope, const std::vector<double>& r) {
  TextTable table;
  for (const char* name : {"p_value", "rejected", "r", "observed", "central", "lower", "upper"}) {
    table.columns.push_back({name, true});
  }
  table.columns.push_back({"departure"});
  for (std::size_t k = 0; k < r.size(); ++k) {
    table.rows.push_back({exact_number(envelope.p_value), envelope.rejected ? "true" : "false", exact_number(r[k]),
                          exact_number(envelope.observed[k]), exact_number(envelope.central[k]),
                          exact_number(envelope.lower[k]), exact_number(envelope.upper[k]), ""});
  }
  for (const Departure& run : envelope.departures) {
    for (std::size_t k = run.first; k <= run.last; ++k) table.rows[k].back() = run.above ? "above" : "below";
  }
  return table;
}

TextTable test_rows(const PatternResult& result) {
  TextTable table;
  for (const MarkTest& test : result.analysis.tests) {
    if (!test.failure.empty()) continue;
    append_rows(table,
                {{{"mark"}, result.mark_name(test)},
                 {{"statistic"}, test.statistic.name},
                 {{"weighting"}, name_of(test.weighting)},
                 {{"p_adjusted", true}, exact_number(test.p_holm)},
                 {{"p_fdr", true}, exact_number(test.p_fdr)}},
                envelope_rows(test.envelope, result.analysis.r));
  }
  return table;
}

TextTable curve_rows(const std::vector<Curve>& curves, const std::vector<double>& r) {
  TextTable table{{{"function"}, {"mark"}, {"statistic"}, {"weighting"}, {"r", true}, {"value", true}}};
  for (const Curve& curve : curves) {
    for (std::size_t k = 0; k < r.size(); ++k) {
      table.rows.push_back({curve.function, curve.mark, curve.statistic, name_of(curve.weighting), exact_number(r[k]),
                            exact_number(curve.values[k])});
    }
  }
  return table;
}

TextTable curve_overview(const std::vector<Curve>& curves, const std::vector<double>& r) {
  std::vector<std::size_t> shown;
  for (const std::size_t divisor : {16, 8, 4, 2, 1}) shown.push_back((r.size() - 1) / divisor);
  shown.erase(std::unique(shown.begin(), shown.end()), shown.end());
  TextTable table{{{"Function"}, {"Mark"}, {"Statistic"}, {"Weighting"}}};
  for (const std::size_t k : shown) table.columns.push_back({"r = " + rounded(r[k], 3), true});
  for (const Curve& curve : curves) {
    auto& row =
        table.rows.emplace_back(std::vector{curve.function, curve.mark, curve.statistic, name_of(curve.weighting)});
    for (const std::size_t k : shown) row.push_back(std::isnan(curve.values[k]) ? "-" : rounded(curve.values[k]));
  }
  table.notes.emplace_back(spelt("format", "csv") +
                           " gives every distance. Pairs beyond r_max are left out, so a pair correlation that is not "
                           "normalised globally falls to half there.");
  return table;
}

std::vector<TextTable::Column> place_columns(std::size_t axes) {
  std::vector<TextTable::Column> columns;
  for (const std::string& name : axis_names(axes)) columns.push_back({name, true});
  return columns;
}

std::vector<std::string> place_cells(Point place, std::size_t axes) {
  std::vector<std::string> cells(axes);
  for (std::size_t axis = 0; axis < axes; ++axis) cells[axis] = exact_number(place[axis]);
  return cells;
}

TextTable map_rows(const Maps& maps) {
  TextTable table{place_columns(maps.axes)};
  table.columns.push_back({"intensity", true});
  for (const MarkMap& map : maps.marks) {
    table.columns.insert(table.columns.end(), {{map.name + "_mean", true}, {map.name + "_variance", true}});
  }
  for (std::size_t k = 0; k < maps.places.size(); ++k) {
    if (std::isnan(maps.intensity[k])) continue;
    auto& row = table.rows.emplace_back(place_cells(maps.places[k], maps.axes));
    row.push_back(exact_number(maps.intensity[k]));
    for (const MarkMap& map : maps.marks)
      row.insert(row.end(), {exact_number(map.mean[k]), exact_number(map.variance[k])});
  }
  return table;
}

std::string ascii_grid(const Grid& grid, const std::vector<double>& values) {
  double no_data = -9999;
  for (const double value : values) {
    while (value <= no_data) no_data = 10 * no_data - 9;
  }
  std::string text = fmt::format("ncols {}\nnrows {}\nxllcorner {}\nyllcorner {}\ncellsize {}\nNODATA_value {}\n",
                                 grid.columns, grid.rows, grid.box.x0, grid.box.y0, grid.cell_width(), no_data);
  for (std::size_t row = grid.rows; row-- > 0;) {
    for (std::size_t column = 0; column < grid.columns; ++column) {
      const double value = values[row * grid.columns + column];
      text += fmt::format("{:.9g}{}", std::isnan(value) ? no_data : value, column + 1 < grid.columns ? ' ' : '\n');
    }
  }
  return text;
}

}  // namespace marklab
