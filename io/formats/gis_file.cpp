#include "io/formats/gis_file.hpp"

#include <array>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/choices.hpp"
#include "io/formats/cell_values.hpp"
#include "io/formats/file_format.hpp"
#include "io/formats/gdal.hpp"
#include "io/formats/gis_containment.hpp"
#include "io/formats/scratch_folder.hpp"
#include "io/formats/shapefile.hpp"
#include "io/formats/zipped_xml.hpp"

namespace marklab {
namespace {

// These numbers come from GDAL's ogr_core.h.
enum GeometryType { kPoint = 1, kLineString = 2, kPolygon = 3 };
constexpr int kRealField = 2;

/// An arc becomes straight pieces, each of which turns by at most this angle.
constexpr double kArcStepDegrees = 1;

/// Turns a shapefile's texts into UTF-8. The user's encoding holds unless the .cpg file rightly says UTF-8. Without it,
/// GDAL has used the code page that the shapefile names, if any. Returns false if a text's encoding had to be guessed.
bool decode_attributes(Layer& layer, const Shapefile& shapefile, const std::string& encoding) {
  const auto page = shapefile.parts.find("cpg");
  const bool says_utf8 = page != shapefile.parts.end() && lower(page->second).find("utf") != std::string::npos;
  bool is_sure = true;
  const auto mend = [&](std::string& text) {
    if (is_ascii(text)) return;
    auto decoded = says_utf8 || encoding.empty() ? to_utf8(text, "UTF-8") : std::nullopt;
    if (!decoded && !encoding.empty()) decoded = to_utf8(text, encoding);
    // A shapefile cuts its texts to a number of bytes, even within a character.
    if (!decoded && says_utf8) return;
    is_sure = is_sure && decoded;
    text = decoded ? *decoded : from_western_code_page(text);
  };
  std::for_each(layer.fields.begin(), layer.fields.end(), mend);
  for (Feature& feature : layer.features) std::for_each(feature.values.begin(), feature.values.end(), mend);
  return is_sure;
}

class GisReader {
 public:
  explicit GisReader(const File& file) : file_(file), format_(format_of(file)), gdal_("reading " + file.name) {
    gdal_.call<void>("GDALAllRegister");
    configure(true);
  }
  ~GisReader() { configure(false); }
  GisReader(const GisReader&) = delete;
  GisReader& operator=(const GisReader&) = delete;

  /// In a workbook, each feature is a row, and the feature's first value is the row's number.
  [[nodiscard]] std::vector<Layer> layers(const std::string& encoding = "") {
    const std::string extension = format_.extension;
    if (extension == "shp") {
      std::vector<Layer> found;
      for (const Shapefile& shapefile : at_place(file_.name, [&] { return shapefiles_in(file_.bytes); }))
        found.push_back(shapefile_layer(shapefile, encoding));
      return found;
    }
    ScratchFolder folder;
    path_ = folder.write("data." + extension, file_.bytes);
    at_place(file_.name, [&] {
      if (extension == "ods") ZippedXml(file_.bytes).require_within_limit();
      if (extension == "gpkg") require_self_contained_database(gdal_, path_);
    });
    return open_and_read(nullptr);
  }

 private:
  [[nodiscard]] Layer shapefile_layer(const Shapefile& shapefile, const std::string& encoding) {
    ScratchFolder folder;
    for (const auto& part : shapefile.parts) {
      if (part.first == "prj") at_place(file_.name, [&] { require_no_path_in_system(part.second); });
      const std::string path = folder.write("data." + part.first, part.second);
      if (part.first == "shp") path_ = path;
    }
    // An empty ENCODING makes GDAL pass the bytes on as they are.
    Layer layer = std::move(open_and_read(encoding.empty() ? nullptr : "ENCODING=")[0]);
    layer.name = shapefile.name;
    if (!decode_attributes(layer, shapefile, encoding))
      layer.doubts.emplace_back(reading_doubt::AssumedEncoding{file_.name});
    return layer;
  }

  [[nodiscard]] std::vector<Layer> open_and_read(const char* option) const {
    constexpr unsigned kVectorWithErrors = 0x44;  // This is GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR.
    const std::array<const char*, 2> drivers{format_.driver, nullptr};
    const std::array<const char*, 2> options{option, nullptr};
    gdal_.call<void>("CPLErrorReset");
    const auto dataset =
        gdal_.own(gdal_.call("GDALOpenEx", path_.c_str(), kVectorWithErrors, drivers.data(), options.data(), nullptr),
                  "GDALClose");
    require_sound(dataset != nullptr);
    std::vector<Layer> found(std::max(0, gdal_.call<int>("GDALDatasetGetLayerCount", dataset.get())));
    for (int k = 0; Layer & each : found) each = layer(gdal_.call("GDALDatasetGetLayer", dataset.get(), k++));
    require_sound(!found.empty());
    return found;
  }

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
    const std::string failure = replace_all(gdal_.failure(), path_, file_.name);
    if (!sound || !failure.empty())
      fail("{} is damaged, cut short, encrypted or empty. {}Save it again", file_.name, failure);
  }

  [[nodiscard]] Layer layer(void* source) const {
    Layer layer;
    layer.system = {.code = gdal_.system_code(gdal_.call("OGR_L_GetSpatialRef", source)), .is_of_gis_file = true};
    layer.name = gdal_.text("OGR_L_GetName", source);
    void* definition = gdal_.call("OGR_L_GetLayerDefn", source);
    std::vector<bool> is_real;
    for (int k = 0; k < gdal_.call<int>("OGR_FD_GetFieldCount", definition); ++k) {
      void* field = gdal_.call("OGR_FD_GetFieldDefn", definition, k);
      layer.fields.push_back(gdal_.text("OGR_Fld_GetNameRef", field));
      is_real.push_back(gdal_.call<int>("OGR_Fld_GetType", field) == kRealField);
    }
    std::vector<std::string> keys;
    const std::string key_name = gdal_.text("OGR_L_GetFIDColumn", source);
    while (const auto next = gdal_.own(gdal_.call("OGR_L_GetNextFeature", source), "OGR_F_Destroy")) {
      if (layer.features.size() == Rows::kMostRows)
        fail("{} has more than the limit of {} rows", file_.name, Rows::kMostRows);
      Feature& feature = layer.features.emplace_back();
      (format_.kind == FileKind::kOtherWorkbook ? feature.values : keys)
          .push_back(std::to_string(gdal_.call<std::int64_t>("OGR_F_GetFID", next.get())));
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
    if (!key_name.empty()) layer.add_key(key_name, std::move(keys));
    return layer;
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

  const File& file_;
  FileFormat format_;
  Gdal gdal_;
  std::string path_;  ///< GDAL reads this temporary copy.
};

}  // namespace

std::vector<Layer> gis_layers(const File& file, const std::string& encoding) {
  auto layers = GisReader(file).layers(encoding);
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
