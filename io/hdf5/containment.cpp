#include "io/hdf5/containment.hpp"

#include <optional>
#include <vector>

#include "core/base/error.hpp"
#include "io/hdf5/calls.hpp"

namespace marklab::hdf5 {
namespace {

[[noreturn]] void refuse_outside(const std::string& path, const std::string& what) {
  fail("{} {}. marklab reads no other file than the one that you name. Save the file again with all values inside it",
       quote(path), what);
}

/// Runs `follow` with a list of link access properties that stops at any external link, also behind soft links.
template <class Follow>
auto without_external_links(const std::string& path, const Follow& follow) {
  std::optional<std::string> target;
  const H5L_elink_traverse_t stop = [](const char*, const char*, const char* file, const char*, unsigned*, hid_t,
                                       void* found) {
    *static_cast<std::optional<std::string>*>(found) = file;
    return -1;
  };
  const Handle access = make(H5Pcreate, H5P_LINK_ACCESS);
  call(H5Pset_elink_cb, *access, stop, static_cast<void*>(&target));
  decltype(follow(*access)) result{};
  try {
    result = follow(*access);
  } catch (const Error&) {
    if (!target) throw;
  }
  if (target) refuse_outside(path, "is an external link to another file, " + quote(*target));
  return result;
}

}  // namespace

bool has_link(hid_t group, const std::string& name, const std::string& path) {
  return without_external_links(path,
                                [&](hid_t access) { return quietly(H5Lexists, group, name.c_str(), access) > 0; });
}

Handle open_within_file(hid_t group, const std::string& name, const std::string& path) {
  Handle object =
      without_external_links(path, [&](hid_t access) { return make(H5Oopen, group, name.c_str(), access); });
  if (call(H5Iget_type, *object) != H5I_DATASET) return object;
  // This must come first. Even asking a virtual dataset for its size can open its sources.
  const Handle layout = make(H5Dget_create_plist, *object);
  if (call(H5Pget_layout, *layout) == H5D_VIRTUAL)
    refuse_outside(path, "is a virtual dataset, which takes its values from elsewhere");
  if (call(H5Pget_external_count, *layout) > 0) refuse_outside(path, "has external storage in another file");
  return object;
}

void require_all_within_file(hid_t file) {
  // The visit itself follows neither soft nor external links, and enters each group once.
  std::vector<std::string> paths;
  const H5L_iterate_t collect = [](hid_t, const char* path, const H5L_info_t*, void* found) {
    static_cast<std::vector<std::string>*>(found)->emplace_back(path);
    return 0;
  };
  call(H5Lvisit, file, H5_INDEX_NAME, H5_ITER_NATIVE, collect, static_cast<void*>(&paths));
  for (const std::string& path : paths) open_within_file(file, path, path);
}

}  // namespace marklab::hdf5
