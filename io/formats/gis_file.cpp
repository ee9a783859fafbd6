#include "io/formats/gis_file.hpp"

#include <unistd.h>
#include <array>
#include <filesystem>
#include <fstream>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/choices.hpp"
#include "io/formats/cell_values.hpp"
#include "io/formats/file_format.hpp"
#include "io/formats/gdal.hpp"
#include "io/formats/zipped_xml.hpp"

namespace marklab {
namespace {

/// A temporary copy of a file's bytes. GDAL's driver for .xls reads only from a disk, and a study has only the bytes of
/// its files.
class ScratchFile {
 public:
  ScratchFile(const std::string& bytes, const std::string& extension)
      : path_(std::filesystem::temp_directory_path() / ("marklab-XXXXXX." + extension)) {
    const int descriptor = mkstemps(path_.data(), static_cast<int>(extension.size() + 1));
    if (descriptor < 0) fail<std::runtime_error>("cannot make the temporary file {}", path_);
    close(descriptor);
    if (!std::ofstream(path_, std::ios::binary)
             .write(bytes.data(), static_cast<std::streamsize>(bytes.size()))
             .flush()) {
      unlink(path_.c_str());
      fail<std::runtime_error>("cannot write the temporary file {}", path_);
    }
  }
  ~ScratchFile() { unlink(path_.c_str()); }
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
};

// These numbers come from GDAL's ogr_core.h.
enum GeometryType { kPoint = 1, kLineString = 2, kPolygon = 3 };
constexpr int kRealField = 2;

/// An arc becomes straight pieces, each of which turns by at most this angle.
constexpr double kArcStepDegrees = 1;

class GisReader {
 public:
  explicit GisReader(const File& file)
      : name_(file.name),
        format_(format_of(file)),
        gdal_("reading " + file.name),
        scratch_(file.bytes, format_.extension) {
    if (file.bytes.starts_with("PK")) at_place(name_, [&] { ZippedXml(file.bytes).require_within_limit(); });
    // We allow only these drivers, because others follow the links in a file, even onto the network.
    constexpr std::array<const char*, 5> kDrivers{"ESRI Shapefile", "GPKG", "ODS", "XLS", nullptr};
    constexpr unsigned kVectorWithErrors = 0x44;  // This is GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR.
    gdal_.call<void>("GDALAllRegister");
    gdal_.call<void>("CPLErrorReset");
    configure(true);
    const std::string path = format_.archive + scratch_.path();
    dataset_ = gdal_.own(gdal_.call("GDALOpenEx", path.c_str(), kVectorWithErrors, kDrivers.data(), nullptr, nullptr),
                         "GDALClose");
  }
  ~GisReader() { configure(false); }
  GisReader(const GisReader&) = delete;
  GisReader& operator=(const GisReader&) = delete;

  /// In a workbook, each feature is a row, and the feature's first value is the row's number.
  [[nodiscard]] std::vector<Layer> layers() const {
    require_sound(dataset_ != nullptr);
    std::vector<Layer> found(std::max(0, gdal_.call<int>("GDALDatasetGetLayerCount", dataset_.get())));
    for (int k = 0; Layer & each : found) each = layer(gdal_.call("GDALDatasetGetLayer", dataset_.get(), k++));
    require_sound(!found.empty());
    return found;
  }

 private:
  /// While we read, GDAL must not guess a sheet's header or types, because the table reader does that.
  void configure(bool reading) const {
    for (const auto& [key, value] : {std::pair{"OGR_ODS_HEADERS", "DISABLE"},
                                     {"OGR_XLS_HEADERS", "DISABLE"},
                                     {"OGR_ODS_FIELD_TYPES", "STRING"},
                                     {"OGR_XLS_FIELD_TYPES", "STRING"}}) {
      gdal_.call<void>("CPLSetThreadLocalConfigOption", key, reading ? value : nullptr);
    }
  }

  void require_sound(bool sound) const {
    const std::string failure = replace_all(gdal_.failure(), format_.archive + scratch_.path(), name_);
    if (!sound || !failure.empty())
      fail("{} is damaged, cut short, encrypted or empty. {}Save it again", name_, failure);
  }

  [[nodiscard]] Layer layer(void* source) const {
    Layer layer;
    layer.system = {code_of(gdal_.call("OGR_L_GetSpatialRef", source))};
    layer.name = gdal_.text("OGR_L_GetName", source);
    void* definition = gdal_.call("OGR_L_GetLayerDefn", source);
    std::vector<bool> is_real;
    for (int k = 0; k < gdal_.call<int>("OGR_FD_GetFieldCount", definition); ++k) {
      void* field = gdal_.call("OGR_FD_GetFieldDefn", definition, k);
      layer.fields.push_back(gdal_.text("OGR_Fld_GetNameRef", field));
      is_real.push_back(gdal_.call<int>("OGR_Fld_GetType", field) == kRealField);
    }
    while (const auto next = gdal_.own(gdal_.call("OGR_L_GetNextFeature", source), "OGR_F_Destroy")) {
      if (layer.features.size() == Rows::kMostRows)
        fail("{} has more than the limit of {} rows", name_, Rows::kMostRows);
      Feature& feature = layer.features.emplace_back();
      if (format_.kind == FileKind::kOtherWorkbook)
        feature.values.push_back(std::to_string(gdal_.call<std::int64_t>("OGR_F_GetFID", next.get())));
      for (int k = 0; k < static_cast<int>(is_real.size()); ++k) {
        std::string& value = feature.values.emplace_back();
        if (gdal_.call<int>("OGR_F_IsFieldSetAndNotNull", next.get(), k) == 0) continue;
        value = is_real[k] ? fmt::format("{}", gdal_.call<double>("OGR_F_GetFieldAsDouble", next.get(), k))
                           : gdal_.text("OGR_F_GetFieldAsString", next.get(), k);
      }
      if (void* geometry = gdal_.call("OGR_F_GetGeometryRef", next.get())) {
        add_geometry(
            gdal_
                .own(gdal_.call("OGR_G_GetLinearGeometry", geometry, kArcStepDegrees, nullptr), "OGR_G_DestroyGeometry")
                .get(),
            feature);
      }
      require_sound(true);
    }
    require_sound(true);
    return layer;
  }

  [[nodiscard]] std::string code_of(void* system) const {
    // A GeoPackage must name a reference system, so it uses "undefined" or local systems where there is none.
    if (system == nullptr || lower(gdal_.text("OSRGetName", system)).starts_with("undefined") ||
        gdal_.call<int>("OSRIsLocal", system) != 0)
      return "";
    const std::string authority = gdal_.text("OSRGetAuthorityName", system, nullptr);
    if (!authority.empty()) return authority + ":" + gdal_.text("OSRGetAuthorityCode", system, nullptr);
    char* text = nullptr;
    gdal_.call<int>("OSRExportToWkt", system, &text);
    const auto owned = gdal_.own(text, "VSIFree");
    return owned ? text : "";
  }

  [[nodiscard]] std::vector<Point> vertices(void* geometry) const {
    std::vector<Point> points(gdal_.call<int>("OGR_G_GetPointCount", geometry));
    for (int k = 0; k < static_cast<int>(points.size()); ++k)
      points[k] = {gdal_.call<double>("OGR_G_GetX", geometry, k), gdal_.call<double>("OGR_G_GetY", geometry, k)};
    return points;
  }

  void add_geometry(void* geometry, Feature& feature) const {
    if (geometry == nullptr || gdal_.call<int>("OGR_G_IsEmpty", geometry) != 0) return;
    const int type = gdal_.call<int>("OGR_GT_Flatten", gdal_.call<int>("OGR_G_GetGeometryType", geometry));
    if (type == kLineString) return feature.lines.push_back(vertices(geometry));
    if (type == kPoint) {
      feature.points.push_back(vertices(geometry).at(0));
      feature.points.back().z =
          gdal_.call<int>("OGR_G_Is3D", geometry) != 0 ? gdal_.call<double>("OGR_G_GetZ", geometry, 0) : kNaN;
      return;
    }
    if (type == kPolygon) feature.polygons.emplace_back();
    for (int k = 0; k < gdal_.call<int>("OGR_G_GetGeometryCount", geometry); ++k) {
      void* part = gdal_.call("OGR_G_GetGeometryRef", geometry, k);
      type == kPolygon ? feature.polygons.back().push_back(vertices(part)) : add_geometry(part, feature);
    }
  }

  std::string name_;
  FileFormat format_;
  Gdal gdal_;
  ScratchFile scratch_;
  std::shared_ptr<void> dataset_;
};

}  // namespace

std::vector<Layer> gis_layers(const File& file) {
  auto layers = GisReader(file).layers();
  const std::size_t end = lower(file.name).rfind(".gpkg:");
  if (end == std::string::npos) return layers;
  const std::string wanted = file.name.substr(end + 6);
  const auto names = names_in(layers);
  std::erase_if(layers, [&](const Layer& layer) { return layer.name != wanted; });
  if (layers.empty())
    fail("{} has no layer {}. {}", file.name.substr(0, end + 5), quote(wanted), suggest(wanted, names));
  return layers;
}

std::vector<Sheet> gis_sheets(const File& file, char decimal) {
  std::vector<Sheet> sheets;
  for (const Layer& layer : GisReader(file).layers()) {
    Rows rows;
    for (const Feature& feature : layer.features) {
      for (const std::string& value : std::span(feature.values).subspan(1))
        rows.add_cell(decimal == ',' && parse_number(value) ? replace_all(value, ".", ",") : value);
      rows.end_row(std::stoul(feature.values[0]));
    }
    sheets.push_back({.name = layer.name, .read = [rows] { return SheetCells{.rows = rows}; }});
  }
  return sheets;
}

}  // namespace marklab
