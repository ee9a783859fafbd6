#pragma once

// Writes the tests of single points for programs to read, as rows, JSON or GeoJSON. Points and the rows of the user's
// table are numbered from 1.

#include "present/data/data_table.hpp"
#include "present/pattern_result.hpp"

namespace marklab {

/// Returns a row for each test and each point that was tested.
DataTable local_rows(const PatternResult& result);

std::string local_json(const PatternResult& result);

/// Returns a GeoJSON feature for each row that `local_rows` made. `system` is a code such as EPSG:25832, or is empty.
std::string points_geojson(const DataTable& rows, const std::string& system);

}  // namespace marklab
