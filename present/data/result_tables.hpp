#pragma once

// Turns results into tables for programs to read. The tables are in long form: a row holds one distance of one curve,
// or one place. Tests that failed have no rows.

#include <string>
#include <vector>

#include "core/intensity/maps.hpp"
#include "present/data/data_table.hpp"
#include "present/pattern_result.hpp"

namespace marklab {

DataTable envelope_rows(const Envelope& envelope, const std::vector<double>& r);
DataTable test_rows(const PatternResult& result);
DataTable curve_rows(const PatternResult& result);
DataTable map_rows(const PatternResult& result);
DataTable pattern_rows(const Pattern& pattern);

/// Returns the fields mark, statistic and weighting.
Fields test_labels(const std::string& mark, const MarkTest& test);

/// Returns the fields x and y, and z if there are three axes.
Fields place_fields(Point place, std::size_t axes);

/// Returns the text of an Esri ASCII grid. `values` run row by row from the bottom, with NaN where there is no value.
std::string ascii_grid(const Grid& grid, const std::vector<double>& values);

}  // namespace marklab
