#include "io/formats/shapefile.hpp"

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <numeric>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "io/formats/zipped_xml.hpp"

namespace marklab {
namespace {

constexpr std::size_t kTarBlock = 512;

/// A ustar header has its fields at these offsets.
enum TarField : std::size_t {
  kTarName = 0,
  kTarMode = 100,
  kTarOwner = 108,
  kTarGroup = 116,
  kTarSize = 124,
  kTarTime = 136,
  kTarChecksum = 148,
  kTarMagic = 257,
  kTarVersion = 263
};

void add_member(std::string& archive, const std::string& extension, const std::string& bytes) {
  std::string header(kTarBlock, 0);
  const auto put = [&](std::size_t place, const std::string& text) { header.replace(place, text.size(), text); };
  put(kTarName, "layer." + extension);
  for (const std::size_t mode_or_owner : {kTarMode, kTarOwner, kTarGroup}) put(mode_or_owner, "0000644");
  put(kTarSize, fmt::format("{:011o}", bytes.size()));
  put(kTarTime, "00000000000");
  // The checksum is summed with its own field blank. The 0 after that field is the type of a regular file.
  put(kTarChecksum, "        0");
  put(kTarMagic, "ustar");
  put(kTarVersion, "00");
  put(kTarChecksum, fmt::format("{:06o}{}", std::accumulate(header.begin(), header.end(), 0), '\0'));
  archive.append(header).append(bytes).append((kTarBlock - bytes.size() % kTarBlock) % kTarBlock, 0);
}

bool is_shapefile_part(const std::string& extension) {
  return extension == "shp" || extension == "shx" || extension == "dbf" || extension == "prj" || extension == "cpg";
}

Shapefile unbundled(std::string_view bundle) {
  constexpr std::size_t kSizeDigits = 11;
  constexpr std::string_view kStem = "layer.";
  Shapefile shapefile{"layer"};
  while (bundle.size() >= kTarBlock && bundle.starts_with(kStem)) {
    std::size_t size = 0;
    std::from_chars(bundle.data() + kTarSize, bundle.data() + kTarSize + kSizeDigits, size, 8);
    const std::string extension(bundle.substr(kStem.size(), 3));
    if (is_shapefile_part(extension)) shapefile.parts[extension] = bundle.substr(kTarBlock, size);
    bundle.remove_prefix(std::min(bundle.size(), kTarBlock + (size + kTarBlock - 1) / kTarBlock * kTarBlock));
  }
  return shapefile;
}

std::vector<Shapefile> unzipped(std::string_view bytes) {
  constexpr std::size_t kMostShapefiles = 1000;  // Each is looked for among all the archive's files.
  const ZippedXml archive(bytes);
  archive.require_within_limit();
  const auto paths = archive.parts();
  std::vector<std::filesystem::path> shapes;
  for (const std::filesystem::path path : paths) {
    // macOS adds a file named ._NAME for each file that it packs.
    if (lower(path.extension().string()) == ".shp" && !path.filename().string().starts_with("._"))
      shapes.push_back(path);
  }
  const auto is_in_folder = [](const std::filesystem::path& path) { return path.has_parent_path(); };
  if (!std::all_of(shapes.begin(), shapes.end(), is_in_folder)) std::erase_if(shapes, is_in_folder);
  if (shapes.empty()) fail("the archive holds no shapefile. Unpack it, and give the file that you want");
  if (shapes.size() > kMostShapefiles) fail("the archive has more than the limit of {} shapefiles", kMostShapefiles);
  std::vector<Shapefile> found;
  for (const std::filesystem::path& shape : shapes) {
    const std::string stem = (shape.parent_path() / shape.stem()).string();
    const bool has_namesake = std::any_of(shapes.begin(), shapes.end(), [&](const std::filesystem::path& other) {
      return other != shape && other.stem() == shape.stem();
    });
    Shapefile& shapefile = found.emplace_back(Shapefile{has_namesake ? stem : shape.stem().string()});
    for (const std::string& path : paths) {
      const std::string extension = path.starts_with(stem + ".") ? lower(path.substr(stem.size() + 1)) : "";
      if (is_shapefile_part(extension)) shapefile.parts[extension] = archive.bytes_of(path);
    }
    if (!shapefile.parts.contains("shx"))
      fail("the shapefile {} lacks its index (.shx). Put all of its files in the archive", quote(shape.string()));
  }
  return found;
}

}  // namespace

std::vector<Shapefile> shapefiles_in(std::string_view archive) {
  return is_shapefile_bundle(archive) ? std::vector{unbundled(archive)} : unzipped(archive);
}

File bundle_shapefile(const File& shapes) {
  File bundle{shapes.name};
  add_member(bundle.bytes, "shp", shapes.bytes);
  for (const auto& [extension, capitals] : {std::pair{"shx", "SHX"}, {"dbf", "DBF"}, {"prj", "PRJ"}, {"cpg", "CPG"}}) {
    std::filesystem::path path = shapes.name;
    if (std::filesystem::exists(path.replace_extension(capitals)) ||
        std::filesystem::exists(path.replace_extension(extension))) {
      add_member(bundle.bytes, extension,
                 read_file(path, kLargestFile - std::min(kLargestFile, bundle.bytes.size())).bytes);
    } else if (std::string_view(extension) == "shx") {
      fail("the shapefile {} lacks its index, {}. Copy all of its files", shapes.name, path.string());
    }
  }
  bundle.bytes.append(2 * kTarBlock, 0);
  return bundle;
}

bool is_shapefile_bundle(std::string_view bytes) { return bytes.starts_with(std::string_view("layer.shp\0", 10)); }

}  // namespace marklab
