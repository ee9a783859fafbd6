#pragma once

// Keeps HDF5 inside one file. A file can point elsewhere in three ways: by an external link, by a virtual dataset, and
// by a dataset with external storage. The library would follow all three, so a data file could make marklab read any
// other file of the user's. Every function here throws InputError where it meets one of them.

#include <cstdint>
#include <string>

#include "io/hdf5/hdf5.hpp"

namespace marklab::hdf5 {

/// Returns whether the group has a link of this name. Messages call its target by `path`.
bool has_link(std::int64_t group, const std::string& name, const std::string& path);

/// Opens a group's member. Messages call it by `path`.
Handle open_within_file(std::int64_t group, const std::string& name, const std::string& path);

/// Looks at every object of the file, whether it will be read or not.
void require_all_within_file(std::int64_t file);

}  // namespace marklab::hdf5
