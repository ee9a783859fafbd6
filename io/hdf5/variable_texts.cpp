#include "io/hdf5/variable_texts.hpp"

#include <algorithm>
#include <cstring>
#include <map>

#include "core/base/memory.hpp"
#include "io/hdf5/calls.hpp"

namespace marklab::hdf5 {
namespace {

/// A reference has the string's length in 4 bytes, its heap's address in 8, and its index there in 4.
constexpr std::size_t kReferenceBytes = 16;
constexpr const char* kReferenceTag = "marklab's reference into a heap";

std::uint64_t little_endian(std::string_view bytes, std::size_t offset, std::size_t size) {
  std::uint64_t number = 0;
  for (std::size_t k = size; k-- > 0;) number = number << 8U | static_cast<unsigned char>(bytes[offset + k]);
  return number;
}

/// A conversion that leaves the references as they are stored. It declines any other pair of types, since a host such
/// as h5py has conversions of its own between these classes.
herr_t keep_references(hid_t from, hid_t to, H5T_cdata_t* step, std::size_t, std::size_t, std::size_t, void*, void*,
                       hid_t) {
  if (step->command != H5T_CONV_INIT) return 0;
  step->need_bkg = H5T_BKG_NO;
  char* tag = H5Tget_tag(to);
  const bool is_ours = tag != nullptr && std::strcmp(tag, kReferenceTag) == 0;
  H5free_memory(tag);
  return is_ours && H5Tget_size(from) == kReferenceBytes ? 0 : -1;
}

/// The heaps of a file, each of which is read when it is first needed.
class Heaps {
 public:
  explicit Heaps(const OpenFile& file) : file_(file), bytes_left_(file.size()) {}

  std::string_view text_at(std::string_view reference) {
    const std::uint64_t length = little_endian(reference, 0, 4);
    const std::uint64_t address = little_endian(reference, 4, 8);
    if (address == 0 || length == 0) return {};
    if (!heaps_.contains(address)) read(address, heaps_[address]);
    const auto& objects = heaps_[address].objects;
    const auto found = objects.find(little_endian(reference, 12, 4));
    if (found == objects.end() || found->second.size() != length) throw Error();
    return found->second.substr(0, found->second.find('\0'));
  }

 private:
  struct Heap {
    std::string bytes;
    std::map<std::uint64_t, std::string_view> objects;
  };

  /// A heap and each object in it start with 16 bytes, of which the last 8 are the size. An object's first 2 are its
  /// index, and the index 0 stands for the free space at the end.
  void read(std::uint64_t address, Heap& heap) {
    constexpr std::size_t kHeaderBytes = 16;
    std::string header(kHeaderBytes, 0);
    if (address > file_.size() || file_.read_at(address, header.data(), header.size()) < header.size() ||
        !header.starts_with("GCOL\1"))
      throw Error();
    // Heaps do not overlap, so together they are no larger than the file.
    const std::uint64_t size = little_endian(header, 8, 8);
    if (size < kHeaderBytes || size > bytes_left_) throw Error();
    bytes_left_ -= size;
    require_memory(static_cast<double>(size), "The file may be damaged");
    heap.bytes.resize(size);
    if (file_.read_at(address, heap.bytes.data(), size) < size) throw Error();
    std::string_view rest = std::string_view(heap.bytes).substr(kHeaderBytes);
    while (rest.size() >= kHeaderBytes && little_endian(rest, 0, 2) != 0) {
      const std::uint64_t length = little_endian(rest, 8, 8);
      if (length > rest.size() - kHeaderBytes) throw Error();
      heap.objects[little_endian(rest, 0, 2)] = rest.substr(kHeaderBytes, length);
      rest.remove_prefix(std::min<std::size_t>(rest.size(), kHeaderBytes + (length + 7) / 8 * 8));
    }
  }

  const OpenFile& file_;
  std::uint64_t bytes_left_;
  std::map<std::uint64_t, Heap> heaps_;
};

}  // namespace

std::vector<std::string> read_variable_texts(const OpenFile& file, hid_t type, std::size_t count, const ReadAs& read) {
  constexpr double kBytesPerText = 64;  // Besides its letters, a text needs its reference and a std::string.
  require_memory(kBytesPerText * static_cast<double>(count), "The file may be damaged");
  if (count == 0) return {};
  const Handle reference = make(H5Tcreate, H5T_OPAQUE, kReferenceBytes);
  call(H5Tset_tag, *reference, kReferenceTag);
  std::string references(count * kReferenceBytes, 0);
  // The conversion is known to the library only for the length of this one call.
  call([&] {
    if (H5Tregister(H5T_PERS_SOFT, "marklab", type, *reference, keep_references) < 0) return -1;
    const int status = read(*reference, references.data());
    H5Tunregister(H5T_PERS_SOFT, nullptr, -1, -1, keep_references);
    return status;
  });

  Heaps heaps(file);
  std::vector<std::string_view> texts(count);
  double letters = 0;
  for (std::size_t k = 0; k < count; ++k) {
    texts[k] = heaps.text_at(std::string_view(references).substr(k * kReferenceBytes, kReferenceBytes));
    letters += static_cast<double>(texts[k].size());
  }
  require_memory(letters, "The file may be damaged");
  return {texts.begin(), texts.end()};
}

}  // namespace marklab::hdf5
