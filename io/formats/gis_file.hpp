#pragma once

#include <vector>

#include "io/formats/layer.hpp"
#include "io/formats/workbook.hpp"

namespace marklab {

// The formats that GDAL reads for marklab.

/// Of a shapefile or a GeoPackage; if the file's name ends in ".gpkg:LAYER", only that layer.
std::vector<Layer> gis_layers(const File& file);

/// Of an .ods or .xls workbook, as `workbook_sheets` gives them.
std::vector<Sheet> gis_sheets(const File& file, char decimal);

}  // namespace marklab
