#include "io/formats/file_format.hpp"

#include <array>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "io/formats/r_conversion.hpp"
#include "io/formats/shapefile.hpp"

namespace marklab {
namespace {

using namespace std::string_view_literals;

/// We look this far into a file for the root element of XML and its namespaces.
constexpr std::size_t kXmlProbeBytes = 2000;

/// Text may happen to start like a binary format, so we also ask for a zero byte among this many.
constexpr std::size_t kBinaryProbeBytes = 4000;

constexpr FileFormat kShapefiles{
    .kind = FileKind::kGis, .name = "shapefile", .extension = "shp", .driver = "ESRI Shapefile"};

/// A format that marklab recognises by its first bytes, but does not read.
struct UnreadFormat {
  std::string_view start;
  const char* name;
  const char* converter;  ///< This command, followed by the file's path, converts the file.
};

constexpr const char* kFromOutlines =
    R"(python3 -c 'import sys, xml.etree.ElementTree as E; print("ring,x,y", *(f"""{k},{v.get("X")},{v.get("Y")}""" )"
    R"(for k, ring in enumerate(E.parse(sys.argv[1]).iter()) for v in ring if v.get("X")), sep="\n")' > outline.csv)";

constexpr std::array kUnreadFormats{
    UnreadFormat{"PAR1\x15"sv, "a Parquet file",
                 R"(python3 -c 'import sys, pandas; pandas.read_parquet(sys.argv[1]).to_csv("table.csv")')"},
    UnreadFormat{"ARROW1\0"sv, "a Feather file",
                 R"(python3 -c 'import sys, pandas; pandas.read_feather(sys.argv[1]).to_csv("table.csv")')"},
    UnreadFormat{"\xFD"
                 "7zXZ"sv,
                 "compressed with xz", "xz --decompress --keep"},
    UnreadFormat{"BZh91AY"sv, "compressed with bzip2", "bzip2 --decompress --keep"},
    UnreadFormat{"\x28\xB5\x2F\xFD"sv, "compressed with zstd", "zstd --decompress"},
    UnreadFormat{"\x1F\x8B"sv, "compressed twice", "gzip --decompress --keep"}};

[[noreturn]] void refuse(const File& file, const char* name, const std::string& converter, const char* note = "") {
  const std::string path = file.name.starts_with('-') ? "./" + file.name : file.name;
  fail("{} is {}, which marklab does not read. {}Convert it with: {} {}", file.name, name, note, converter,
       shell_quote(path));
}

void refuse_xml(const File& file) {
  std::string start = file.bytes.substr(0, kXmlProbeBytes);
  // Without its zero bytes, UTF-16 reads like ASCII.
  std::erase(start, '\0');
  const std::size_t first = start.find_first_not_of("\xEF\xBB\xBF\xFE\xFF \t\r\n");
  if (first == std::string::npos || start[first] != '<') return;
  if (!std::string_view(start).substr(first).starts_with("<?xml") && file.bytes.find("</") == std::string::npos) return;
  if (start.find("opengis.net") != std::string::npos || start.find("<kml") != std::string::npos)
    refuse(file, "KML or GML", "ogr2ogr converted.gpkg");
  if (file.bytes.find(" X=") != std::string::npos ||
      file.bytes.find(std::string_view(" \0X\0=", 5)) != std::string::npos)
    refuse(file, "an outline in XML", kFromOutlines);
  fail("{} is XML or HTML, which marklab does not read. Export it as CSV or GeoJSON", file.name);
}

}  // namespace

FileFormat format_of(const File& file) {
  const std::string_view bytes = file.bytes;
  if (bytes.starts_with("PK\3\4")) {
    const auto holds = [&](std::string_view name) { return bytes.find(name) != std::string_view::npos; };
    if (holds("xl/workbook.xml")) return {FileKind::kWorkbook, "workbook (.xlsx)"};
    if (holds("opendocument.spreadsheet") || holds("content.xml"))
      return {.kind = FileKind::kOtherWorkbook, .name = "workbook (.ods)", .extension = "ods", .driver = "ODS"};
    if (holds(".shp") || holds(".SHP")) return kShapefiles;
    return {FileKind::kWorkbook};  // The workbook reader explains what is wrong with any other zip archive.
  }
  if (bytes.starts_with("\xD0\xCF\x11\xE0"))
    return {.kind = FileKind::kOtherWorkbook, .name = "workbook (.xls)", .extension = "xls", .driver = "XLS"};
  if (bytes.starts_with("SQLite format 3\0"sv))
    return {.kind = FileKind::kGis, .name = "GeoPackage", .extension = "gpkg", .driver = "GPKG"};
  if (is_shapefile_bundle(bytes)) return kShapefiles;
  if (bytes.starts_with("\0\0\x27\x0A"sv))
    fail("{} is a part of a shapefile. Give the path of its .shp file", file.name);
  if (bytes.starts_with("\x89HDF"))
    fail(
        "{} is an HDF5 file, where a text file is needed. An .h5ad or 10x's .h5 file must be unpacked, and given by "
        "its path as a command's data or marks. A study cannot read such a file",
        file.name);
  if (is_r_file(file)) {
    refuse(file, "an R object or workspace", r_conversion(),
           "The command below writes table.csv, and for a spatstat pattern window.csv or network.csv. ");
  }
  for (const UnreadFormat& unread : kUnreadFormats) {
    if (bytes.starts_with(unread.start) && bytes.substr(0, kBinaryProbeBytes).find('\0') != std::string_view::npos)
      refuse(file, unread.name, unread.converter);
  }
  refuse_xml(file);
  return {};
}

}  // namespace marklab
