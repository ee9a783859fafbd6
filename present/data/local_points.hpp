#pragma once

#include "inference/local/discoveries.hpp"
#include "present/data/data_table.hpp"
#include "present/data/result_json.hpp"
#include "present/pattern_result.hpp"

namespace marklab {

/// A row for each test and each point that it has tested.
DataTable local_rows(const PatternResult& result);

std::string local_json(const PatternResult& result);

/// A feature for each of those rows. `system` is a code such as EPSG:25832, or empty.
std::string points_geojson(const DataTable& rows, const std::string& system);

}  // namespace marklab
