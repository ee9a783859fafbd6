#include "io/formats/shapefile.hpp"

#include <filesystem>
#include <numeric>

#include "core/base/error.hpp"
#include "core/base/text.hpp"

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

}  // namespace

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
