#pragma once

#include <string>
#include <vector>

#include "core/intensity/maps.hpp"
#include "present/curve_list.hpp"
#include "present/data/data_table.hpp"
#include "present/pattern_result.hpp"

namespace marklab {

// These tables are in long form, for CSV.

DataTable envelope_rows(const Envelope& envelope, const std::vector<double>& r);
DataTable test_rows(const PatternResult& result);
DataTable curve_rows(const PatternResult& result);
DataTable map_rows(const PatternResult& result);
DataTable pattern_rows(const Pattern& pattern);

/// Returns the fields mark, statistic and weighting.
Fields test_labels(const std::string& mark, const MarkTest& test);

/// Returns the fields x and y, and z if there are three axes.
Fields place_fields(Point place, std::size_t axes);

/// An Esri ASCII grid.
std::string ascii_grid(const Grid& grid, const std::vector<double>& values);

}  // namespace marklab
