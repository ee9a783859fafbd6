#pragma once

// Builds an HDF5 file from a few lines of text. Random bytes would hardly ever get past the library's own parser, so
// the fuzzer varies a recipe instead. Every file is then valid HDF5, and wrong only in the ways that marklab must
// notice.
//
// A line is PATH TYPE SHAPE VALUE..., with spaces between. PATH@NAME is an attribute. SHAPE is a number, or two with an
// x between, and the values repeat to fill it. TYPE is i4, i8, u8, f4, f8, flag or text. The types soft and external
// make a link to SHAPE.

#include <hdf5.h>

#include <algorithm>
#include <cstring>
#include <map>
#include <string>
#include <vector>

#include "core/base/text.hpp"

namespace marklab {

class Hdf5Recipe {
 public:
  static void write(const std::string& path, std::string_view recipe) {
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    Hdf5Recipe maker(path);
    for (const std::string& line : split(recipe, '\n')) {
      if (const auto words = split(line, ' '); words.size() > 2) maker.add(words);
    }
  }

  Hdf5Recipe(const Hdf5Recipe&) = delete;
  Hdf5Recipe& operator=(const Hdf5Recipe&) = delete;

 private:
  explicit Hdf5Recipe(const std::string& path)
      : file_(kept(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT))),
        links_(kept(H5Pcreate(H5P_LINK_CREATE))) {
    H5Pset_create_intermediate_group(links_, 1);
  }
  ~Hdf5Recipe() {
    for (auto handle = handles_.rbegin(); handle != handles_.rend(); ++handle) H5Idec_ref(*handle);
  }

  hid_t kept(hid_t handle) { return handles_.emplace_back(handle); }

  hid_t type_named(const std::string& name) {
    const std::map<std::string, hid_t> numbers{{"i4", H5T_NATIVE_INT32},
                                               {"i8", H5T_NATIVE_INT64},
                                               {"u8", H5T_NATIVE_UINT64},
                                               {"f4", H5T_NATIVE_FLOAT},
                                               {"f8", H5T_NATIVE_DOUBLE}};
    if (numbers.contains(name)) return numbers.at(name);
    if (name == "flag") {
      const hid_t type = kept(H5Tenum_create(H5T_NATIVE_INT8));
      for (const std::int8_t value : {0, 1}) H5Tenum_insert(type, value == 0 ? "FALSE" : "TRUE", &value);
      return type;
    }
    const hid_t type = kept(H5Tcopy(H5T_C_S1));
    H5Tset_size(type, kTextBytes);
    return type;
  }

  /// Returns the values as they are stored, in `count` places of the type's size.
  static std::vector<char> stored(std::span<const std::string> values, hid_t type, std::size_t count) {
    const std::size_t size = H5Tget_size(type);
    std::vector<char> bytes(count * size + 1);
    for (std::size_t k = 0; k < count && !values.empty(); ++k) {
      const std::string& text = values[k % values.size()];
      if (H5Tget_class(type) == H5T_STRING) {
        text.copy(&bytes[k * size], size);
        continue;
      }
      double number = std::strtod(text.c_str(), nullptr);
      H5Tconvert(H5T_NATIVE_DOUBLE, H5Tget_class(type) == H5T_ENUM ? H5T_NATIVE_INT8 : type, 1, &number, nullptr,
                 H5P_DEFAULT);
      std::memcpy(&bytes[k * size], &number, size);
    }
    return bytes;
  }

  void add(const std::vector<std::string>& words) {
    constexpr double kLongestSide = 100;
    const auto place = split(words[0], '@');
    const char* path = place[0].c_str();
    // An external link leads to no file that exists, so that nothing is written through it.
    if (words[1] == "soft" || words[1] == "external") {
      words[1] == "soft" ? H5Lcreate_soft(words[2].c_str(), file_, path, links_, H5P_DEFAULT)
                         : H5Lcreate_external("absent.h5", words[2].c_str(), file_, path, links_, H5P_DEFAULT);
      return;
    }
    std::vector<hsize_t> shape;
    for (const std::string& side : split(words[2], 'x')) {
      if (shape.size() < 2)
        shape.push_back(static_cast<hsize_t>(std::clamp(parse_number(side).value_or(1), 0.0, kLongestSide)));
    }
    const hid_t type = type_named(words[1]);
    const hid_t space = kept(H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr));
    const auto bytes = stored(std::span(words).subspan(3), type, H5Sget_simple_extent_npoints(space));
    if (place.size() > 1) {
      H5Awrite(
          kept(H5Acreate_by_name(file_, path, place[1].c_str(), type, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT)),
          type, bytes.data());
    } else {
      H5Dwrite(kept(H5Dcreate2(file_, path, type, space, links_, H5P_DEFAULT, H5P_DEFAULT)), type, H5S_ALL, H5S_ALL,
               H5P_DEFAULT, bytes.data());
    }
  }

  static constexpr std::size_t kTextBytes = 12;

  std::vector<hid_t> handles_;
  hid_t file_;
  hid_t links_;
};

}  // namespace marklab
