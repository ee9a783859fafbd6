#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "io/checks/reading_doubt.hpp"

namespace marklab {

inline constexpr std::size_t kLargestFile = std::size_t{1} << 30U;

/// A file's bytes, with the name by which messages call it.
struct File {
  std::string name;
  std::string bytes;
};

/// The path "-" is standard input. A file that is compressed with gzip is unpacked, a shapefile comes with its
/// companions, and the path of a GeoPackage may end in a colon and a layer's name.
File read_file(const std::string& path, std::size_t limit = kLargestFile);

using FileReader = std::function<File(const std::string&)>;

struct Text {
  std::string utf8;  ///< Every line ends in a line feed alone.
  ReadingDoubts doubts;
};

/// Without an `encoding`: UTF-8, UTF-16 or UTF-32 if the bytes show it, and otherwise Windows-1252.
Text decode(const File& file, const std::string& encoding = "");

}  // namespace marklab
