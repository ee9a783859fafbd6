#include "present/data/result_tables.hpp"

#include <fmt/format.h>

#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "present/curve_list.hpp"

namespace marklab {

Fields test_labels(const std::string& mark, const MarkTest& test) {
  return {{"mark", mark}, {"statistic", test.statistic.name}, {"weighting", name_of(test.weighting)}};
}

Fields place_fields(Point place, std::size_t axes) {
  Fields fields;
  for (const std::string& name : axis_names(axes)) fields.push_back({name, place[fields.size()]});
  return fields;
}

DataTable envelope_rows(const Envelope& envelope, const std::vector<double>& r) {
  std::vector<std::string> sides(r.size());
  for (const Departure& run : envelope.departures) {
    for (std::size_t k = run.first; k <= run.last; ++k) sides[k] = run.above ? "above" : "below";
  }
  DataTable table;
  for (std::size_t k = 0; k < r.size(); ++k) {
    table.add_row({{"p_value", envelope.p_value},
                   {"rejected", envelope.rejected},
                   {"r", r[k]},
                   {"observed", envelope.observed[k]},
                   {"central", envelope.central[k]},
                   {"lower", envelope.lower[k]},
                   {"upper", envelope.upper[k]},
                   {"departure", sides[k]}});
  }
  return table;
}

DataTable test_rows(const PatternResult& result) {
  DataTable table;
  for (const MarkTest& test : result.tests) {
    if (!test.failure.empty()) continue;
    table.add_rows(
        test_labels(result.mark_name(test), test) + Fields{{"p_adjusted", test.p_holm}, {"p_fdr", test.p_fdr}},
        envelope_rows(test.envelope, result.r));
  }
  return table;
}

DataTable curve_rows(const PatternResult& result) {
  const auto& r = result.r;
  using enum DataTable::Column::Type;
  // The list may be empty, and then still has its columns.
  DataTable table{{{"function", kText},
                   {"mark", kText},
                   {"statistic", kText},
                   {"weighting", kText},
                   {"r", kNumber},
                   {"value", kNumber}}};
  for (const Curve& curve : listed_curves(result)) {
    for (std::size_t k = 0; k < r.size(); ++k) {
      table.add_row({{"function", curve.function},
                     {"mark", curve.mark},
                     {"statistic", curve.statistic},
                     {"weighting", name_of(curve.weighting)},
                     {"r", r[k]},
                     {"value", curve.values[k]}});
    }
  }
  return table;
}

DataTable map_rows(const PatternResult& result) {
  const Maps& maps = result.maps;
  DataTable table;
  for (std::size_t k = 0; k < maps.places.size(); ++k) {
    if (std::isnan(maps.intensity[k])) continue;
    Fields row = place_fields(maps.places[k], maps.axes) + Fields{{"intensity", maps.intensity[k]}};
    for (const MarkMap& map : maps.marks) {
      row.push_back({map.name + "_mean", map.mean[k]});
      row.push_back({map.name + "_variance", map.variance[k]});
    }
    table.add_row(row);
  }
  return table;
}

std::string ascii_grid(const Grid& grid, const std::vector<double>& values) {
  // The code for a missing value gains nines until it lies below every real value.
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

DataTable pattern_rows(const Pattern& pattern) {
  using Type = DataTable::Column::Type;
  const std::size_t axes = pattern.space->kind().axes;
  // A pattern may have no points, and then still has its columns.
  DataTable table;
  for (const std::string& name : axis_names(axes)) table.columns.push_back({name, Type::kNumber});
  for (const Marks& marks : pattern.marks)
    table.columns.push_back({marks.name, marks.is_categorical() ? Type::kText : Type::kNumber});
  for (std::size_t k = 0; k < pattern.points.size(); ++k) {
    Fields row = place_fields(pattern.points[k], axes);
    for (const Marks& marks : pattern.marks)
      row.push_back(marks.is_categorical() ? Field{marks.name, marks.text(k)} : Field{marks.name, marks.values[k]});
    table.add_row(row);
  }
  return table;
}

}  // namespace marklab
