#include "io/formats/write_ahead_log.hpp"

#include <array>
#include <cstdint>
#include <filesystem>

#include "core/base/error.hpp"
#include "core/base/memory.hpp"

namespace marklab {
namespace {

constexpr std::size_t kLogHeaderBytes = 32;
constexpr std::size_t kFrameHeaderBytes = 24;
constexpr std::size_t kSmallestPage = 512;
constexpr std::size_t kLargestPage = 65536;
constexpr std::uint32_t kLogVersion = 3007000;
constexpr std::uint32_t kLogMagic = 0x377F0682;  // The lowest bit is set if checksums are of big-endian words.

std::uint32_t word_at(std::string_view bytes, std::size_t offset, bool is_big_endian = true) {
  std::uint32_t word = 0;
  for (std::size_t k = 0; k < 4; ++k)
    word = word << 8U | static_cast<unsigned char>(bytes[offset + (is_big_endian ? k : 3 - k)]);
  return word;
}

/// The checksum runs through the whole log, so it ends at the first frame that is stale or half written.
struct LogChecksum {
  bool is_big_endian;
  std::array<std::uint32_t, 2> sums{};

  void add(std::string_view bytes) {
    for (std::size_t k = 0; k + 8 <= bytes.size(); k += 8) {
      sums[0] += word_at(bytes, k, is_big_endian) + sums[1];
      sums[1] += word_at(bytes, k + 4, is_big_endian) + sums[0];
    }
  }
  [[nodiscard]] bool matches(std::string_view stored) const {
    return sums == std::array{word_at(stored, 0), word_at(stored, 4)};
  }
};

}  // namespace

File with_logged_edits(File database, std::string_view log, std::size_t limit) {
  if (log.size() < kLogHeaderBytes || (word_at(log, 0) & ~1U) != kLogMagic) return database;
  const std::size_t page_bytes = word_at(log, 8);
  // SQLite ignores a log of another version, or whose pages have a size that it never writes.
  if (word_at(log, 4) != kLogVersion || page_bytes < kSmallestPage || page_bytes > kLargestPage ||
      (page_bytes & (page_bytes - 1)) != 0)
    return database;
  const std::string_view salt = log.substr(16, 8);
  LogChecksum checksum{(word_at(log, 0) & 1U) != 0};
  checksum.add(log.substr(0, 24));
  if (!checksum.matches(log.substr(24))) return database;

  // A frame has a page's number, the database's size in pages if it ends a transaction, the salt, the checksum, and
  // then the page.
  const std::size_t frame_bytes = kFrameHeaderBytes + page_bytes;
  std::size_t committed_end = 0;
  std::size_t pages = 0;
  for (std::size_t start = kLogHeaderBytes; start + frame_bytes <= log.size(); start += frame_bytes) {
    const std::string_view frame = log.substr(start, frame_bytes);
    checksum.add(frame.substr(0, 8));
    checksum.add(frame.substr(kFrameHeaderBytes));
    if (word_at(frame, 0) == 0 || frame.substr(8, 8) != salt || !checksum.matches(frame.substr(16))) break;
    if (word_at(frame, 4) == 0) continue;
    pages = word_at(frame, 4);
    committed_end = start + frame_bytes;
  }
  if (pages == 0) return database;
  if (pages * page_bytes > limit) {
    fail("{}, with its write-ahead log, is larger than the limit of {}", database.name,
         format_bytes(static_cast<double>(limit)));
  }
  database.bytes.resize(pages * page_bytes);
  for (std::size_t start = kLogHeaderBytes; start < committed_end; start += frame_bytes) {
    const std::size_t page = word_at(log, start);
    if (page <= pages)
      database.bytes.replace((page - 1) * page_bytes, page_bytes, log.substr(start + kFrameHeaderBytes, page_bytes));
  }
  return database;
}

File with_edits_beside(File database, std::size_t limit) {
  // SQLite keeps its other files beside the target of a symbolic link.
  std::error_code no_path;
  const std::string path = std::filesystem::canonical(database.name, no_path);
  const auto beside = [&](const char* ending) {
    return !no_path && std::filesystem::is_regular_file(path + ending) ? read_bytes(path + ending, limit).bytes : "";
  };
  if (beside("-journal").starts_with("\xD9\xD5\x05\xF9")) {
    fail("{} is half written, as the file {}-journal shows. Let its program finish, or open and close it in a GIS",
         database.name, path);
  }
  return with_logged_edits(std::move(database), beside("-wal"), limit);
}

}  // namespace marklab
