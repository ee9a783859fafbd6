// Reads a GeoTIFF through GDAL. GDAL gets a lone copy of the file and only its TIFF driver, so it opens nothing else.

#include "core/base/error.hpp"
#include "core/base/memory.hpp"
#include "core/base/text.hpp"
#include "io/formats/gdal.hpp"
#include "io/formats/raster.hpp"
#include "io/formats/scratch_folder.hpp"

namespace marklab {
namespace {

// These numbers come from GDAL's gdal.h.
constexpr unsigned kRasterWithErrors = 0x42;  // This is GDAL_OF_RASTER | GDAL_OF_VERBOSE_ERROR.
constexpr int kByteCells = 1;
constexpr int kDoubleCells = 7;

/// Reads a whole band as cells of one of those types, and returns whether that worked.
bool read_band(const Gdal& gdal, void* band, const Grid& grid, void* cells, int type) {
  const auto columns = static_cast<int>(grid.columns);
  const auto rows = static_cast<int>(grid.rows);
  return gdal.call<int>("GDALRasterIO", band, /*GF_Read*/ 0, 0, 0, columns, rows, cells, columns, rows, type, 0, 0) ==
         0;
}

}  // namespace

Raster read_geotiff(const File& file) {
  const Gdal gdal("reading " + file.name);
  gdal.call<void>("GDALAllRegister");
  ScratchFolder folder;
  const std::string path = folder.write("data.tif", file.bytes);
  const auto require_sound = [&](bool is_sound) {
    if (!is_sound)
      fail("{} is damaged or cut short. {}Save it again", file.name, replace_all(gdal.failure(), path, file.name));
  };
  const std::array<const char*, 2> drivers{"GTiff", nullptr};
  const auto dataset =
      gdal.own(gdal.call("GDALOpenEx", path.c_str(), kRasterWithErrors, drivers.data(), nullptr, nullptr), "GDALClose");
  require_sound(dataset != nullptr);

  if (const int bands = gdal.call<int>("GDALGetRasterCount", dataset.get()); bands != 1)
    fail("{} has {} bands, and a covariate must have only one. Extract a band with: gdal_translate -b 1 {} band.tif",
         file.name, bands, shell_quote(file.name));
  std::array<double, 6> transform{};
  if (gdal.call<int>("GDALGetGeoTransform", dataset.get(), transform.data()) != 0)
    fail(
        "{} does not say where it lies, and marklab does not read world files. Write the position into the raster "
        "with: gdal_translate {} placed.tif",
        file.name, shell_quote(file.name));
  const auto [left, width, x_by_row, first_y, y_by_column, height] = transform;
  if (x_by_row != 0 || y_by_column != 0 || width < 0)
    fail("{} is rotated relative to the axes. Straighten it with: gdalwarp {} straight.tif", file.name,
         shell_quote(file.name));
  const double rows = gdal.call<int>("GDALGetRasterYSize", dataset.get());
  Raster raster{raster_grid(file, {left, std::min(first_y, first_y + rows * height)}, {width, std::abs(height)},
                            gdal.call<int>("GDALGetRasterXSize", dataset.get()), rows)};
  raster.system = gdal.system_code(gdal.call("GDALGetSpatialRef", dataset.get()));

  require_memory(static_cast<double>((sizeof(double) + 1) * raster.grid.size()), "Crop the raster to the window");
  void* band = gdal.call("GDALGetRasterBand", dataset.get(), 1);
  raster.values.resize(raster.grid.size());
  std::vector<unsigned char> has_data(raster.grid.size());
  require_sound(read_band(gdal, band, raster.grid, raster.values.data(), kDoubleCells) &&
                read_band(gdal, gdal.call("GDALGetMaskBand", band), raster.grid, has_data.data(), kByteCells));
  // A file may hold whole numbers, with a scale and an offset that turn them into its values.
  const auto scale = gdal.call<double>("GDALGetRasterScale", band, nullptr);
  const auto offset = gdal.call<double>("GDALGetRasterOffset", band, nullptr);
  for (std::size_t k = 0; k < has_data.size(); ++k) {
    const double value = offset + scale * raster.values[k];
    raster.values[k] = has_data[k] != 0 && std::isfinite(value) ? value : kNaN;
  }
  if (height < 0) flip_rows(raster);
  return raster;
}

}  // namespace marklab
