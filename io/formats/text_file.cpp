#include "io/formats/text_file.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <memory>

#include "core/base/error.hpp"
#include "core/base/memory.hpp"
#include "core/base/text.hpp"
#include "io/formats/gzip.hpp"
#include "io/formats/shapefile.hpp"
#include "io/formats/write_ahead_log.hpp"

namespace marklab {
namespace {

using namespace std::string_view_literals;

/// Converts `bytes` to UTF-8 in `text`. Returns false at the first invalid byte, with `text` holding what came before.
bool convert(std::string_view bytes, const std::string& encoding, std::string& text) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    fail("the encoding {} is unknown. `iconv --list` names them, such as CP1250", quote(encoding));
  }
  text.clear();
  char* input = const_cast<char*>(bytes.data());
  std::size_t left = bytes.size();
  for (bool stuck = false; left > 0 && !stuck;) {
    std::array<char, 1U << 14U> chunk;
    char* output = chunk.data();
    std::size_t room = chunk.size();
    stuck = iconv(converter, &input, &left, &output, &room) == static_cast<std::size_t>(-1) && errno != E2BIG;
    text.append(chunk.data(), output);
  }
  iconv_close(converter);
  return left == 0;
}

/// Returns the encoding that a byte-order mark or the zero bytes of UTF-16 reveal, or "" if there is no such sign.
std::string marked_encoding(std::string_view bytes) {
  for (const auto& [mark, name] : {std::pair{"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                   {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                   {"\xFF\xFE"sv, "UTF-16LE"},
                                   {"\xFE\xFF"sv, "UTF-16BE"},
                                   {"\xEF\xBB\xBF"sv, "UTF-8"}}) {
    if (bytes.starts_with(mark)) return name;
  }
  // In UTF-16, every second byte of Latin text is zero. We ask that most bytes on one side are zero, and that the other
  // side has far fewer zeros, which binary files seldom satisfy.
  constexpr std::size_t kProbeBytes = 400;
  constexpr std::size_t kLeastZeroRatio = 8;
  bytes = bytes.substr(0, kProbeBytes);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t k = 0; k < bytes.size(); ++k) zeros[k % 2] += bytes[k] == 0 ? 1 : 0;
  if (4 * zeros[1] > bytes.size() && kLeastZeroRatio * zeros[0] < zeros[1]) return "UTF-16LE";
  return 4 * zeros[0] > bytes.size() && kLeastZeroRatio * zeros[1] < zeros[0] ? "UTF-16BE" : "";
}

/// Removes byte-order marks and padding at the end, and makes every line end in a line feed.
void tidy_lines(std::string& text) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  while (text.starts_with(kByteOrderMark)) text.erase(0, kByteOrderMark.size());
  text.erase(text.find_last_not_of("\0\x1A"sv) + 1);
  if (text.find('\r') == std::string::npos) return;
  text = replace_all(replace_all(text, "\r\r\n", "\n"), "\r\n", "\n");
  std::replace(text.begin(), text.end(), '\r', '\n');
}

std::size_t line_at(std::string_view text, std::size_t place) {
  const std::string_view before = text.substr(0, place);
  return std::count(before.begin(), before.end(), '\n') + 1;
}

}  // namespace

File read_bytes(const std::string& path, std::size_t limit) {
  File file{path == "-" ? "standard input" : path};
  const auto close = [](std::FILE* stream) { return stream == stdin ? 0 : std::fclose(stream); };
  const std::unique_ptr<std::FILE, decltype(close)> stream(path == "-" ? stdin : std::fopen(path.c_str(), "rb"), close);
  if (!stream) fail("cannot open {}: {}. Check the path", quote(path), std::strerror(errno));
  std::error_code unknown;
  const std::uintmax_t size = std::filesystem::file_size(path, unknown);
  for (std::array<char, 1U << 16U> chunk; std::feof(stream.get()) == 0;) {
    file.bytes.append(chunk.data(), std::fread(chunk.data(), 1, chunk.size(), stream.get()));
    if (std::ferror(stream.get()) != 0) fail("cannot read {}: {}", quote(path), std::strerror(errno));
    if (file.bytes.size() > limit || (!unknown && size > limit)) {
      fail("{} is larger than the limit of {}", file.name, format_bytes(static_cast<double>(limit)));
    }
  }
  return file;
}

File read_file(const std::string& path, std::size_t limit) {
  if (const std::size_t end = lower(path).rfind(".gpkg:"); end != std::string::npos && !std::filesystem::exists(path)) {
    return {path, read_file(path.substr(0, end + 5), limit).bytes};
  }
  File file = read_bytes(path, limit);
  if (file.bytes.starts_with("SQLite format 3\0"sv)) return with_edits_beside(std::move(file), limit);
  if (file.bytes.starts_with("\0\0\x27\x0A"sv) && lower(path).ends_with(".shp")) return bundle_shapefile(file);
  return unpacked(std::move(file), limit);
}

bool is_ascii(std::string_view bytes) {
  return std::all_of(bytes.begin(), bytes.end(), [](unsigned char byte) { return byte < 0x80; });
}

std::optional<std::string> to_utf8(std::string_view bytes, const std::string& encoding) {
  std::string text;
  return convert(bytes, encoding, text) ? std::optional(std::move(text)) : std::nullopt;
}

std::string from_western_code_page(std::string_view bytes) {
  std::string text;
  if (!convert(bytes, "CP1252", text)) convert(bytes, "ISO-8859-1", text);
  return text;
}

Text decode(const File& file, const std::string& encoding) {
  Text text;
  std::string known = marked_encoding(file.bytes);
  if (known.empty()) known = encoding;
  if (!known.empty()) {
    if (!convert(file.bytes, known, text.utf8)) {
      fail("{}, line {}: the text is not valid {}. Save the file again as UTF-8", file.name,
           line_at(text.utf8, text.utf8.size()), known);
    }
  } else if (is_ascii(file.bytes)) {
    text.utf8 = file.bytes;
  } else if (!convert(file.bytes, "UTF-8", text.utf8)) {
    text.doubts.emplace_back(reading_doubt::AssumedEncoding{file.name});
    text.utf8 = from_western_code_page(file.bytes);
  }
  tidy_lines(text.utf8);
  if (const std::size_t zero = text.utf8.find('\0'); zero != std::string::npos) {
    fail("{}, line {}: this is not a text file (it holds a zero byte)", file.name, line_at(text.utf8, zero));
  }
  return text;
}

}  // namespace marklab
