#pragma once

#include <string_view>

#include "io/formats/text_file.hpp"

namespace marklab {

/// A shapefile is several files. This packs a .shp file's companions with it into one tar archive, which a study can
/// store like any other data file.
File bundle_shapefile(const File& shapes);

bool is_shapefile_bundle(std::string_view bytes);

}  // namespace marklab
