#pragma once

#include <string>
#include <vector>

#include "core/intensity/maps.hpp"
#include "inference/estimates.hpp"
#include "present/data/text_table.hpp"
#include "present/pattern_result.hpp"

namespace marklab {

// These tables are in long form, for CSV.

TextTable envelope_rows(const Envelope& envelope, const std::vector<double>& r);
TextTable test_rows(const PatternResult& result);
TextTable curve_rows(const std::vector<Curve>& curves, const std::vector<double>& r);
TextTable map_rows(const Maps& maps);

std::vector<TextTable::Column> place_columns(std::size_t axes);
std::vector<std::string> place_cells(Point place, std::size_t axes);

/// A row for each curve, with its values at a few distances, for people.
TextTable curve_overview(const std::vector<Curve>& curves, const std::vector<double>& r);

/// Appends the rows of `part`, each behind the given cells.
void append_rows(TextTable& table, const std::vector<std::pair<TextTable::Column, std::string>>& labels,
                 const TextTable& part);

/// An Esri ASCII grid.
std::string ascii_grid(const Grid& grid, const std::vector<double>& values);

}  // namespace marklab
