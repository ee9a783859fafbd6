#include "io/formats/gzip.hpp"

#include <zlib.h>

#include <array>
#include <memory>

#include "core/base/error.hpp"
#include "core/base/memory.hpp"

namespace marklab {

File unpacked(File file, std::size_t limit) {
  if (!file.bytes.starts_with("\x1F\x8B")) return file;
  constexpr int kExpectGzipHeader = 16;  // zlib takes this flag as part of the window size.
  z_stream stream{};
  if (inflateInit2(&stream, kExpectGzipHeader + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<Bytef*>(file.bytes.data());
  stream.avail_in = file.bytes.size();
  std::string bytes;
  for (std::array<char, 1U << 16U> chunk;;) {
    stream.next_out = reinterpret_cast<Bytef*>(chunk.data());
    stream.avail_out = chunk.size();
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END)
      fail("{} is compressed with gzip, and is {}. Copy it again", file.name,
           status == Z_BUF_ERROR ? "cut short" : "damaged");
    if (bytes.size() + chunk.size() - stream.avail_out > limit)
      fail("{} unpacks to more than the limit of {}", file.name, format_bytes(static_cast<double>(limit)));
    bytes.append(chunk.data(), chunk.size() - stream.avail_out);
    if (status == Z_OK) continue;
    // Another gzip stream may follow, as in files from bgzip or cat. Zeros at the end are only padding.
    if (file.bytes.find_first_not_of('\0', file.bytes.size() - stream.avail_in) == std::string::npos)
      return {file.name, std::move(bytes)};
    inflateReset(&stream);
  }
}

}  // namespace marklab
