#include "studies/store/hdf5.hpp"

#include <hdf5.h>

#include <array>
#include <cerrno>
#include <cstring>

namespace marklab::hdf5 {
namespace {

constexpr hsize_t kChunkRows = 1024;

template <class Result>
Result checked(Result result) {
  if (result < 0) throw Error(errno);
  return result;
}

Handle own(hid_t id) {
  return {new hid_t(checked(id)), [](const hid_t* held) {
            H5Idec_ref(*held);
            delete held;
          }};
}

Handle file_access() {
  // HDF5's own clean-up at exit crashes on a file that could not be closed, as on a full disk.
  static const herr_t once = H5dont_atexit();
  static_cast<void>(once);
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  Handle access = own(H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 10, 7)
  checked(H5Pset_file_locking(*access, false, true));
#endif
  // The 1.8 format checksums its metadata, and every reader in use knows it.
  checked(H5Pset_libver_bounds(*access, H5F_LIBVER_V18, H5F_LIBVER_V18));
  checked(H5Pset_cache(*access, 0, 0, 0, 1));
  errno = 0;
  return access;
}

Handle text_type() {
  Handle type = own(H5Tcopy(H5T_C_S1));
  checked(H5Tset_size(*type, H5T_VARIABLE));
  checked(H5Tset_cset(*type, H5T_CSET_UTF8));
  return type;
}

Handle row_type(std::span<const Member> members, std::size_t row_size) {
  Handle type = own(H5Tcreate(H5T_COMPOUND, row_size));
  for (const Member& member : members) {
    checked(H5Tinsert(*type, member.name, member.offset, member.is_double ? H5T_NATIVE_DOUBLE : H5T_NATIVE_INT32));
  }
  return type;
}

Handle scalar_space() { return own(H5Screate(H5S_SCALAR)); }
Handle list_space(hsize_t count) { return own(H5Screate_simple(1, &count, nullptr)); }
std::size_t count_of(const Handle& dataset) {
  return checked(H5Sget_simple_extent_npoints(*own(H5Dget_space(*dataset))));
}

std::string take_text(char* text) {
  std::string copy = text != nullptr ? text : "";
  H5free_memory(text);
  return copy;
}

Handle scalar_attribute(const Handle& file, const char* name) {
  Handle attribute = own(H5Aopen(*file, name, H5P_DEFAULT));
  if (H5Sget_simple_extent_npoints(*own(H5Aget_space(*attribute))) != 1) throw Error(0);
  return attribute;
}

}  // namespace

Rows::Rows(Handle dataset, Handle type)
    : dataset_(std::move(dataset)), type_(std::move(type)), size_(count_of(dataset_)) {}

Handle Rows::select(std::size_t first, std::size_t count) const {
  Handle space = own(H5Dget_space(*dataset_));
  if (H5Sget_simple_extent_ndims(*space) != 1) throw Error(0);
  const std::array<hsize_t, 2> range{first, count};
  checked(H5Sselect_hyperslab(*space, H5S_SELECT_SET, range.data(), nullptr, &range[1], nullptr));
  return space;
}

void Rows::append(const void* rows, std::size_t count) {
  if (count == 0) return;
  const hsize_t size = size_ + count;
  checked(H5Dset_extent(*dataset_, &size));
  checked(H5Dwrite(*dataset_, *type_, *list_space(count), *select(size_, count), H5P_DEFAULT, rows));
  size_ = size;
}

void Rows::read(void* rows, std::size_t first, std::size_t count) const {
  checked(H5Dread(*dataset_, *type_, *list_space(count), *select(first, count), H5P_DEFAULT, rows));
}

File File::create(const std::string& path) {
  const Handle access = file_access();
  return File(own(H5Fcreate(path.c_str(), H5F_ACC_EXCL, H5P_DEFAULT, *access)));
}

File File::open(const std::string& path) {
  const Handle access = file_access();
  return File(own(H5Fopen(path.c_str(), H5F_ACC_RDONLY, *access)));
}

void File::close() {
  checked(H5Fflush(*file_, H5F_SCOPE_GLOBAL));
  file_.reset();
}

void File::set_attribute(const char* name, const std::string& text) const {
  const Handle type = text_type();
  const char* characters = text.c_str();
  checked(
      H5Awrite(*own(H5Acreate2(*file_, name, *type, *scalar_space(), H5P_DEFAULT, H5P_DEFAULT)), *type, &characters));
}

void File::set_attribute(const char* name, std::uint64_t number) const {
  const Handle attribute = own(H5Acreate2(*file_, name, H5T_STD_U64LE, *scalar_space(), H5P_DEFAULT, H5P_DEFAULT));
  checked(H5Awrite(*attribute, H5T_NATIVE_UINT64, &number));
}

bool File::has_attribute(const char* name) const { return checked(H5Aexists(*file_, name)) > 0; }

std::uint64_t File::number_attribute(const char* name) const {
  std::uint64_t number = 0;
  checked(H5Aread(*scalar_attribute(file_, name), H5T_NATIVE_UINT64, &number));
  return number;
}

std::string File::text_attribute(const char* name) const {
  char* text = nullptr;
  checked(H5Aread(*scalar_attribute(file_, name), *text_type(), &text));
  return take_text(text);
}

Handle File::create_dataset(const std::string& name, hid_t type, const Handle& space, hid_t layout) const {
  const Handle links = own(H5Pcreate(H5P_LINK_CREATE));
  checked(H5Pset_create_intermediate_group(*links, 1));
  return own(H5Dcreate2(*file_, name.c_str(), type, *space, *links, layout, H5P_DEFAULT));
}

void File::write(const std::string& name, hid_t type, const Handle& space, const void* values) const {
  const Handle dataset = create_dataset(name, type, space, H5P_DEFAULT);
  if (count_of(dataset) > 0) checked(H5Dwrite(*dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values));
  checked(H5Dflush(*dataset));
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
  write(name, H5T_NATIVE_DOUBLE, own(H5Screate_simple(columns == 0 ? 1 : 2, shape.data(), nullptr)), values.data());
}

std::vector<std::string> File::read_texts(const std::string& name) const {
  const Handle dataset = own(H5Dopen2(*file_, name.c_str(), H5P_DEFAULT));
  std::vector<char*> pointers(count_of(dataset));
  if (!pointers.empty()) checked(H5Dread(*dataset, *text_type(), H5S_ALL, H5S_ALL, H5P_DEFAULT, pointers.data()));
  std::vector<std::string> texts;
  texts.reserve(pointers.size());
  for (char* text : pointers) texts.push_back(take_text(text));
  return texts;
}

std::string File::read_bytes(const std::string& name) const {
  const Handle dataset = own(H5Dopen2(*file_, name.c_str(), H5P_DEFAULT));
  std::string bytes(count_of(dataset), 0);
  checked(H5Dread(*dataset, H5T_NATIVE_UINT8, H5S_ALL, H5S_ALL, H5P_DEFAULT, bytes.data()));
  return bytes;
}

Rows File::create_rows(const std::string& name, std::span<const Member> members, std::size_t row_size) const {
  const hsize_t none = 0;
  const hsize_t unlimited = H5S_UNLIMITED;
  const Handle layout = own(H5Pcreate(H5P_DATASET_CREATE));
  checked(H5Pset_chunk(*layout, 1, &kChunkRows));
  checked(H5Pset_fletcher32(*layout));
  const Handle type = row_type(members, row_size);
  return {create_dataset(name, *type, own(H5Screate_simple(1, &none, &unlimited)), *layout), type};
}

Rows File::open_rows(const std::string& name, std::span<const Member> members, std::size_t row_size) const {
  return {own(H5Dopen2(*file_, name.c_str(), H5P_DEFAULT)), row_type(members, row_size)};
}

}  // namespace marklab::hdf5
