#pragma once

// Keeps GDAL inside the file that the user named. A GeoPackage can point elsewhere through a virtual table or an SQL
// function, and a reference system can name a file of grids or of further definitions. GDAL follows these as it opens a
// file, so they are looked for beforehand. Both functions throw InputError if they find one.

#include <string>
#include <string_view>

#include "io/formats/gdal.hpp"

namespace marklab {

/// Refuses the definition of a reference system if it gives the path or the address of a file. A grid's bare name is
/// allowed, as that of one of PROJ's own, unless the current folder has such a file.
void require_no_path_in_system(std::string_view definition);

/// Refuses a GeoPackage with a table or a view that plain SQLite could not read by itself, with a recursive view, or
/// with a reference system that gives a path. Such a view that is no layer is dropped instead, so `path` must be a
/// copy. This uses the SQLite that GDAL has loaded.
void require_self_contained_database(const Gdal& gdal, const std::string& path);

}  // namespace marklab
