#include "io/hdf5/hdf5.hpp"
#include "io/hdf5/calls.hpp"

#include <hdf5.h>

#include <array>
#include <atomic>
#include <future>
#include <mutex>
#include <thread>

#include "core/base/error.hpp"
#include "io/hdf5/containment.hpp"
#include "io/hdf5/node.hpp"

namespace marklab::hdf5 {
namespace {

/// A chunk is read, written and checksummed whole. Larger chunks waste space in small files, and smaller chunks make
/// large files slow. The rows of a matrix are wide, so its chunks have fewer.
constexpr hsize_t kChunkRows = 1024;
constexpr hsize_t kMatrixChunkRows = 32;

/// Starts the library, and returns whether that has worked. After one failure HDF5 reports success and then crashes, so
/// the failure is remembered.
bool starts() {
  static std::atomic<bool> has_failed = false;
  if (!has_failed && H5open() < 0) has_failed = true;
  return !has_failed;
}

Handle start_with_driver() {
  if (const std::scoped_lock lock(one_call_at_a_time); !starts()) {
    fail<std::runtime_error>(
        "the HDF5 library cannot start. If HDF5_DRIVER or HDF5_VOL_CONNECTOR is set, unset it. marklab needs neither");
  }
  return make(register_driver);
}

Handle file_access(const Handle& driver, Disk* disk) {
  Handle access = make(H5Pcreate, H5P_FILE_ACCESS);
  call(H5Pset_driver, *access, *driver, &disk);
  // The cache of chunks is turned off.
  call(H5Pset_cache, *access, 0, 0, 0, 1);
  return access;
}

Handle text_type() {
  Handle type = make(H5Tcopy, H5T_C_S1);
  call(H5Tset_size, *type, H5T_VARIABLE);
  call(H5Tset_cset, *type, H5T_CSET_UTF8);
  return type;
}

Handle row_type(std::span<const Member> members, std::size_t row_size) {
  Handle type = make(H5Tcreate, H5T_COMPOUND, row_size);
  for (const Member& member : members) {
    call(H5Tinsert, *type, member.name, member.offset, member.is_double ? H5T_NATIVE_DOUBLE : H5T_NATIVE_INT32);
  }
  return type;
}

Handle scalar_space() { return make(H5Screate, H5S_SCALAR); }
Handle list_space(hsize_t count) { return make(H5Screate_simple, 1, &count, nullptr); }
std::size_t count_of(const Handle& dataset) {
  return call(H5Sget_simple_extent_npoints, *make(H5Dget_space, *dataset));
}

Handle scalar_attribute(const Handle& file, const char* name) {
  Handle attribute = make(H5Aopen, *file, name, H5P_DEFAULT);
  if (call(H5Sget_simple_extent_npoints, *make(H5Aget_space, *attribute)) != 1) throw Error();
  return attribute;
}

}  // namespace

Rows::Rows(Handle dataset, Handle type, std::size_t width)
    : dataset_(std::move(dataset)),
      type_(std::move(type)),
      size_(count_of(dataset_) / std::max<std::size_t>(width, 1)),
      width_(width) {}

Handle Rows::in_memory(std::size_t count) const { return list_space(count * std::max<std::size_t>(width_, 1)); }

Handle Rows::select(std::size_t first, std::size_t count) const {
  Handle space = make(H5Dget_space, *dataset_);
  if (call(H5Sget_simple_extent_ndims, *space) != (width_ == 0 ? 1 : 2)) throw Error();
  const std::array<hsize_t, 2> start{first, 0};
  const std::array<hsize_t, 2> shape{count, width_};
  call(H5Sselect_hyperslab, *space, H5S_SELECT_SET, start.data(), nullptr, shape.data(), nullptr);
  return space;
}

void Rows::append(const void* rows, std::size_t count) {
  if (count == 0) return;
  const std::array<hsize_t, 2> shape{size_ + count, width_};
  call(H5Dset_extent, *dataset_, shape.data());
  call(H5Dwrite, *dataset_, *type_, *in_memory(count), *select(size_, count), H5P_DEFAULT, rows);
  size_ += count;
}

void Rows::read(void* rows, std::size_t first, std::size_t count) const {
  call(H5Dread, *dataset_, *type_, *in_memory(count), *select(first, count), H5P_DEFAULT, rows);
}

File::File(Disk& disk) : disk_(&disk), driver_(start_with_driver()) {}

File File::create(Disk& disk) {
  File file(disk);
  const Handle access = file_access(file.driver_, &disk);
  // The 1.8 format checksums its metadata, and every reader in use knows it. These bounds would also limit what can be
  // read, so they are set only for writing.
  call(H5Pset_libver_bounds, *access, H5F_LIBVER_V18, H5F_LIBVER_V18);
  file.file_ = make(H5Fcreate, "marklab", H5F_ACC_TRUNC, H5P_DEFAULT, *access);
  return file;
}

File File::open(Disk& disk) {
  File file(disk);
  file.file_ = make(H5Fopen, "marklab", H5F_ACC_RDONLY, *file_access(file.driver_, &disk));
  return file;
}

void File::require_self_contained() const { require_all_within_file(*file_); }

void File::close() {
  // A handle ignores failures when it closes. We keep a second reference, so that the file is closed by a call that is
  // checked.
  const hid_t file = *file_;
  call(H5Iinc_ref, file);
  file_.reset();
  call(H5Fclose, file);
}

void File::set_attribute(const char* name, const std::string& text) const {
  const Handle type = text_type();
  const char* characters = text.c_str();
  call(H5Awrite, *make(H5Acreate2, *file_, name, *type, *scalar_space(), H5P_DEFAULT, H5P_DEFAULT), *type, &characters);
}

void File::set_attribute(const char* name, std::uint64_t number) const {
  const Handle attribute = make(H5Acreate2, *file_, name, H5T_STD_U64LE, *scalar_space(), H5P_DEFAULT, H5P_DEFAULT);
  call(H5Awrite, *attribute, H5T_NATIVE_UINT64, &number);
}

bool File::has_attribute(const char* name) const { return call(H5Aexists, *file_, name) > 0; }

std::uint64_t File::number_attribute(const char* name) const {
  std::uint64_t number = 0;
  call(H5Aread, *scalar_attribute(file_, name), H5T_NATIVE_UINT64, &number);
  return number;
}

std::string File::text_attribute(const char* name) const {
  const auto texts = Node(*this).attribute_texts(name);
  if (texts.size() != 1) throw Error();
  return texts[0];
}

Handle File::create_dataset(const std::string& name, hid_t type, const Handle& space, hid_t layout) const {
  const Handle links = make(H5Pcreate, H5P_LINK_CREATE);
  call(H5Pset_create_intermediate_group, *links, 1);
  return make(H5Dcreate2, *file_, name.c_str(), type, *space, *links, layout, H5P_DEFAULT);
}

void File::write(const std::string& name, hid_t type, const Handle& space, const void* values) const {
  const Handle dataset = create_dataset(name, type, space, H5P_DEFAULT);
  if (count_of(dataset) > 0) call(H5Dwrite, *dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values);
}

void File::write_text(const std::string& name, const std::string& text) const {
  const char* characters = text.c_str();
  write(name, *text_type(), scalar_space(), &characters);
}

void File::write_texts(const std::string& name, const std::vector<std::string>& texts) const {
  std::vector<const char*> pointers;
  pointers.reserve(texts.size());
  for (const std::string& text : texts) pointers.push_back(text.c_str());
  write(name, *text_type(), list_space(texts.size()), pointers.data());
}

void File::write_bytes(const std::string& name, const std::string& bytes) const {
  write(name, H5T_NATIVE_UINT8, list_space(bytes.size()), bytes.data());
}

void File::write_numbers(const std::string& name, std::span<const double> values, std::size_t columns) const {
  const std::array<hsize_t, 2> shape{columns == 0 ? values.size() : values.size() / columns, columns};
  write(name, H5T_NATIVE_DOUBLE, make(H5Screate_simple, columns == 0 ? 1 : 2, shape.data(), nullptr), values.data());
}

std::vector<std::string> File::read_texts(const std::string& name) const {
  const auto dataset = Node(*this).find(name);
  if (!dataset || dataset->kind() != Node::Kind::kTexts) throw Error();
  return dataset->texts();
}

std::string File::read_bytes(const std::string& name) const {
  const Handle dataset = make(H5Dopen2, *file_, name.c_str(), H5P_DEFAULT);
  std::string bytes(count_of(dataset), 0);
  call(H5Dread, *dataset, H5T_NATIVE_UINT8, H5S_ALL, H5S_ALL, H5P_DEFAULT, bytes.data());
  return bytes;
}

Rows File::create_rows(const std::string& name, std::span<const Member> members, std::size_t row_size) const {
  const hsize_t none = 0;
  const hsize_t unlimited = H5S_UNLIMITED;
  const Handle layout = make(H5Pcreate, H5P_DATASET_CREATE);
  call(H5Pset_chunk, *layout, 1, &kChunkRows);
  call(H5Pset_fletcher32, *layout);
  const Handle type = row_type(members, row_size);
  return {create_dataset(name, *type, make(H5Screate_simple, 1, &none, &unlimited), *layout), type};
}

Rows File::create_matrix(const std::string& name, std::size_t width) const {
  const std::array<hsize_t, 2> shape{0, width};
  const std::array<hsize_t, 2> largest{H5S_UNLIMITED, width};
  const std::array<hsize_t, 2> chunk{kMatrixChunkRows, width};
  const Handle layout = make(H5Pcreate, H5P_DATASET_CREATE);
  call(H5Pset_chunk, *layout, 2, chunk.data());
  call(H5Pset_fletcher32, *layout);
  return {create_dataset(name, H5T_NATIVE_DOUBLE, make(H5Screate_simple, 2, shape.data(), largest.data()), *layout),
          make(H5Tcopy, H5T_NATIVE_DOUBLE), width};
}

Rows File::open_matrix(const std::string& name, std::size_t width) const {
  return {make(H5Dopen2, *file_, name.c_str(), H5P_DEFAULT), make(H5Tcopy, H5T_NATIVE_DOUBLE), width};
}

Rows File::open_rows(const std::string& name, std::span<const Member> members, std::size_t row_size) const {
  return {make(H5Dopen2, *file_, name.c_str(), H5P_DEFAULT), row_type(members, row_size)};
}

bool is_kept_locked() {
#ifdef H5_HAVE_THREADSAFE
  // A shorter wait could take a busy thread for a stuck one, and a longer wait delays the error.
  constexpr std::chrono::seconds kLongestWait(1);
  static std::mutex asking;
  // A thread tries to enter the library. If it gets stuck, it stays, and gives the answer for later calls too.
  static std::future<void> probe;
  const std::scoped_lock lock(asking);
  if (probe.valid() && probe.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return true;
  std::packaged_task<void()> enter([] { starts(); });
  probe = enter.get_future();
  std::thread(std::move(enter)).detach();
  return probe.wait_for(kLongestWait) != std::future_status::ready;
#else
  return false;
#endif
}

}  // namespace marklab::hdf5
