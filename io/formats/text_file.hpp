#pragma once

// Reads a whole file into memory, and decodes text to UTF-8. The parsers take a File and not a path, so they work as
// well on standard input and on the files that a study stores.

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "io/checks/reading_doubt.hpp"

namespace marklab {

/// A file is held in memory whole, and its cells are indexed by 32 bits, so its size is limited to 1 GiB.
inline constexpr std::size_t kLargestFile = std::size_t{1} << 30U;

/// A file's bytes, with the name by which messages call it.
struct File {
  std::string name;
  std::string bytes;
};

/// The path "-" is standard input, and the path of a GeoPackage may end in a colon and a layer's name. A file that is
/// compressed with gzip is unpacked, a shapefile is bundled with its companions, and a GeoPackage gets the edits in its
/// write-ahead log. Throws InputError if the file cannot be read, or has more than `limit` bytes.
File read_file(const std::string& path, std::size_t limit = kLargestFile);

/// Works like `read_file`, but returns the bytes just as they are.
File read_bytes(const std::string& path, std::size_t limit);

/// Returns the file with a given name. A study supplies its own reader, to record or restore its files.
using FileReader = std::function<File(const std::string&)>;

bool is_ascii(std::string_view bytes);

/// Returns nothing if the bytes are not valid in this encoding. Throws InputError if the encoding is unknown.
std::optional<std::string> to_utf8(std::string_view bytes, const std::string& encoding);

/// Reads any bytes as Windows-1252, or as Latin-1 if they have one that the first lacks.
std::string from_western_code_page(std::string_view bytes);

struct Text {
  std::string utf8;  ///< Every line ends in a line feed alone.
  ReadingDoubts doubts;
};

/// A byte-order mark or the zero bytes of UTF-16 decide the encoding, and otherwise `encoding` does. Without either,
/// the text is read as UTF-8 if it is valid, and else as Windows-1252 with a doubt. Throws InputError if the bytes do
/// not fit the encoding, or are no text.
Text decode(const File& file, const std::string& encoding = "");

}  // namespace marklab
