#include "io/hdf5/node.hpp"

#include <array>
#include <climits>
#include <cstring>

#include "core/base/memory.hpp"
#include "core/base/moments.hpp"
#include "io/hdf5/calls.hpp"
#include "io/hdf5/containment.hpp"
#include "io/hdf5/variable_texts.hpp"

namespace marklab::hdf5 {
namespace {

/// Returns the texts of an array or an attribute, or none if `type` is not a string.
std::vector<std::string> texts_of(const OpenFile& file, const Handle& type, const Handle& space, const ReadAs& read) {
  const std::size_t count = call(H5Sget_simple_extent_npoints, *space);
  if (count == 0 || call(H5Tget_class, *type) != H5T_STRING) return {};
  if (call(H5Tis_variable_str, *type) > 0) return read_variable_texts(file, *type, count, read);
  const std::size_t size = quietly(H5Tget_size, *type);
  constexpr std::size_t kOverheadBytes = 64;  // Each text also needs a std::string and an allocation.
  require_memory(static_cast<double>(count) * static_cast<double>(size + kOverheadBytes), "The file may be damaged");
  std::vector<std::string> texts;
  texts.reserve(count);
  std::vector<char> bytes(count * size);
  call(read, *type, bytes.data());
  for (std::size_t k = 0; k < count; ++k)
    texts.emplace_back(bytes.data() + k * size, strnlen(bytes.data() + k * size, size));
  return texts;
}

struct IntegerType {
  std::size_t bytes;
  bool is_signed;
};

std::optional<IntegerType> integer_type(const Handle& array) {
  const Handle type = make(H5Dget_type, *array);
  if (call(H5Tget_class, *type) != H5T_INTEGER) return std::nullopt;
  return IntegerType{quietly(H5Tget_size, *type), call(H5Tget_sign, *type) == H5T_SGN_2};
}

}  // namespace

Node::Node(const File& file) : file_(&file.disk_->file), object_(make(H5Oopen, *file.file_, "/", H5P_DEFAULT)) {}

Node::Kind Node::kind() const {
  const H5I_type_t type = call(H5Iget_type, *object_);
  if (type != H5I_DATASET) return type == H5I_GROUP ? Kind::kGroup : Kind::kOther;
  const H5T_class_t holds = call(H5Tget_class, *make(H5Dget_type, *object_));
  if (holds == H5T_INTEGER || holds == H5T_FLOAT) return Kind::kNumbers;
  return holds == H5T_STRING ? Kind::kTexts : (holds == H5T_ENUM ? Kind::kEnumeration : Kind::kOther);
}

std::vector<std::string> Node::members() const {
  H5G_info_t info{};
  if (kind() == Kind::kGroup) call(H5Gget_info, *object_, &info);
  std::vector<std::string> names;
  for (hsize_t k = 0; k < info.nlinks; ++k) {
    std::array<char, 1024> name{};
    call(H5Lget_name_by_idx, *object_, ".", H5_INDEX_NAME, H5_ITER_INC, k, name.data(), name.size(), H5P_DEFAULT);
    names.emplace_back(name.data());
  }
  return names;
}

bool Node::has(const std::string& name) const {
  return !name.empty() && kind() == Kind::kGroup && has_link(*object_, name, path_of(name));
}

std::optional<Node> Node::find(const std::string& name) const {
  if (!has(name)) return std::nullopt;
  return Node(file_, open_within_file(*object_, name, path_of(name)), path_of(name));
}

std::vector<std::string> Node::attribute_texts(const char* name) const {
  if (call(H5Aexists, *object_, name) == 0) return {};
  const Handle attribute = make(H5Aopen, *object_, name, H5P_DEFAULT);
  const Handle type = make(H5Aget_type, *attribute);
  return texts_of(*file_, type, make(H5Aget_space, *attribute),
                  [&](hid_t as, void* memory) { return H5Aread(*attribute, as, memory); });
}

std::vector<double> Node::attribute_numbers(const char* name) const {
  if (call(H5Aexists, *object_, name) == 0) return {};
  const Handle attribute = make(H5Aopen, *object_, name, H5P_DEFAULT);
  std::vector<double> numbers(call(H5Sget_simple_extent_npoints, *make(H5Aget_space, *attribute)));
  if (quietly(H5Aread, *attribute, H5T_NATIVE_DOUBLE, numbers.data()) < 0) numbers.clear();
  return numbers;
}

std::vector<std::size_t> Node::shape() const {
  if (call(H5Iget_type, *object_) != H5I_DATASET) return {};
  std::array<hsize_t, H5S_MAX_RANK> sizes{};
  const int rank = call(H5Sget_simple_extent_dims, *make(H5Dget_space, *object_), sizes.data(), nullptr);
  return {sizes.begin(), sizes.begin() + rank};
}

std::string Node::missing_filter() const {
  if (shape().empty()) return "";
  const Handle layout = make(H5Dget_create_plist, *object_);
  for (int k = 0; k < call(H5Pget_nfilters, *layout); ++k) {
    std::array<char, 64> name{};
    const H5Z_filter_t filter =
        call(H5Pget_filter2, *layout, k, nullptr, nullptr, nullptr, name.size(), name.data(), nullptr);
    if (quietly(H5Zfilter_avail, filter) <= 0) return name[0] != 0 ? name.data() : "filter " + std::to_string(filter);
  }
  return "";
}

std::vector<double> Node::numbers(std::size_t first, std::size_t count) const {
  const auto sizes = shape();
  if (sizes.empty() || sizes.size() > 2 || first + count > sizes[0]) throw Error();
  const std::array<hsize_t, 2> start{first, 0};
  const std::array<hsize_t, 2> part{count, sizes.size() > 1 ? sizes[1] : 1};
  std::vector<double> values(part[0] * part[1]);
  if (values.empty()) return values;
  const Handle in_file = make(H5Dget_space, *object_);
  call(H5Sselect_hyperslab, *in_file, H5S_SELECT_SET, start.data(), nullptr, part.data(), nullptr);
  call(H5Dread, *object_, H5T_NATIVE_DOUBLE,
       *make(H5Screate_simple, static_cast<int>(sizes.size()), part.data(), nullptr), *in_file, H5P_DEFAULT,
       values.data());
  // R writes its missing integer as it holds it, which is the least value of the type.
  if (const auto integers = integer_type(object_); integers && integers->is_signed && integers->bytes >= 4)
    std::replace(values.begin(), values.end(), -std::ldexp(1.0, CHAR_BIT * static_cast<int>(integers->bytes) - 1),
                 kNaN);
  return values;
}

std::vector<std::string> Node::integer_texts() const {
  const auto integers = integer_type(object_);
  if (!integers) return {};
  std::vector<std::uint64_t> values(call(H5Sget_simple_extent_npoints, *make(H5Dget_space, *object_)));
  call(H5Dread, *object_, integers->is_signed ? H5T_NATIVE_INT64 : H5T_NATIVE_UINT64, H5S_ALL, H5S_ALL, H5P_DEFAULT,
       values.data());
  std::vector<std::string> texts;
  texts.reserve(values.size());
  for (const std::uint64_t value : values)
    texts.push_back(integers->is_signed ? std::to_string(static_cast<std::int64_t>(value)) : std::to_string(value));
  return texts;
}

std::map<double, std::string> Node::enumerators() const {
  const Handle type = make(H5Dget_type, *object_);
  const Handle base = make(H5Tget_super, *type);
  if (quietly(H5Tget_size, *type) > sizeof(double)) throw Error();
  std::map<double, std::string> names;
  for (int k = 0; k < call(H5Tget_nmembers, *type); ++k) {
    double value = 0;
    call(H5Tget_member_value, *type, k, &value);
    call(H5Tconvert, *base, H5T_NATIVE_DOUBLE, 1, &value, nullptr, H5P_DEFAULT);
    names[value] = take_text(quietly(H5Tget_member_name, *type, k));
  }
  return names;
}

std::vector<std::string> Node::texts() const {
  const Handle type = make(H5Dget_type, *object_);
  return texts_of(*file_, type, make(H5Dget_space, *object_),
                  [&](hid_t as, void* memory) { return H5Dread(*object_, as, H5S_ALL, H5S_ALL, H5P_DEFAULT, memory); });
}

}  // namespace marklab::hdf5
