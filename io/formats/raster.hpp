#pragma once

// Reads a raster: an ASCII grid in Esri's format, or a GeoTIFF through GDAL. A raster has a number for each cell of a
// grid whose sides run along the axes.

#include <string>
#include <vector>

#include "core/geometry/point.hpp"
#include "io/formats/text_file.hpp"

namespace marklab {

/// A raster of this many cells takes 400 MB.
inline constexpr std::size_t kMostRasterCells = 50'000'000;

struct Raster {
  Grid grid;
  std::vector<double> values;  ///< These follow the grid's cells, from the bottom left. A cell without data is NaN.
  std::string system;          ///< The code of the reference system, or empty if the file names none.
};

/// Tells the format from the bytes. Throws InputError if the file is neither kind of raster, or is damaged or too
/// large.
Raster read_raster(const File& file);

/// Reads a TIFF that has one band and a place on the map. It throws as `read_raster` does, and if GDAL is missing.
Raster read_geotiff(const File& file);

/// Returns the grid whose bottom left corner and cells are given. Throws InputError if it is empty or too large.
Grid raster_grid(const File& file, Point corner, Point cell, double columns, double rows);

/// Reverses the order of the rows, which files list from the top.
void flip_rows(Raster& raster);

}  // namespace marklab
