#pragma once

// A shapefile is several files with one stem. We pack them into one tar archive, which a study can store like any
// other data file. Users bring theirs in zip archives.

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "io/formats/text_file.hpp"

namespace marklab {

/// Reads the companions of a .shp file from beside the path `shapes.name`. Throws InputError if the index (.shx) is
/// missing.
File bundle_shapefile(const File& shapes);

bool is_shapefile_bundle(std::string_view bytes);

struct Shapefile {
  std::string name;
  std::map<std::string, std::string> parts;  ///< The bytes of each file, by its extension in lower case.
};

/// Returns the shapefile of a bundle, or those of a zip archive. Shapefiles in an archive's folders count only if there
/// is none at its top. Throws InputError if the archive is damaged or too large, or if a shapefile lacks its index.
std::vector<Shapefile> shapefiles_in(std::string_view archive);

}  // namespace marklab
