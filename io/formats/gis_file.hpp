#pragma once

// Reads the formats for which marklab relies on GDAL: shapefiles, GeoPackages, and .ods and .xls workbooks. Both
// functions throw InputError if GDAL is not installed, or if the file is damaged.

#include <vector>

#include "io/formats/layer.hpp"
#include "io/formats/workbook.hpp"

namespace marklab {

/// Returns the layers of a shapefile or a GeoPackage. If the file's name ends in ".gpkg:LAYER", only that layer is
/// returned. `encoding` is that of a shapefile's texts, or empty if the user gave none.
std::vector<Layer> gis_layers(const File& file, const std::string& encoding);

/// Returns the sheets of an .ods or .xls workbook, with numbers that use the mark `decimal`. GDAL does not report
/// merged cells, hidden rows or hidden sheets.
std::vector<Sheet> gis_sheets(const File& file, char decimal);

}  // namespace marklab
