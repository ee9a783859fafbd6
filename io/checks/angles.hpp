#pragma once

// Field crews map stems by a distance and a bearing in degrees, whereas a formula's sin and cos take radians. These
// checks keep the one from passing for the other, and keep a bearing from passing for a length.

#include <optional>
#include <string>
#include <vector>

#include "io/checks/reading_doubt.hpp"
#include "io/tables/table_values.hpp"

namespace marklab {

/// Returns a doubt if a coordinate is a column that is named like a bearing, or a formula that takes a column for
/// radians although it spans more than a full turn in these rows. The same goes for gon that are taken for degrees.
ReadingDoubts doubts_about_bearings(const Table& table, const TableValues& coordinate,
                                    const std::vector<std::size_t>& rows);

/// Returns the formulas for x and y if the table has one column named like a distance and one like a bearing. The
/// bearing is taken to run clockwise from north, in degrees unless its name or its values say gon.
std::optional<std::pair<std::string, std::string>> polar_formulas(const Table& table);

bool names_a_distance(const std::string& name);
bool names_a_bearing(const std::string& name);

}  // namespace marklab
