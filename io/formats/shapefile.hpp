#pragma once

// A shapefile is several files with one stem. We pack them into one tar archive, which GDAL can read, and which a study
// can store like any other data file.

#include <string_view>

#include "io/formats/text_file.hpp"

namespace marklab {

/// Reads the companions of a .shp file from beside the path `shapes.name`. Throws InputError if the index (.shx) is
/// missing.
File bundle_shapefile(const File& shapes);

bool is_shapefile_bundle(std::string_view bytes);

}  // namespace marklab
