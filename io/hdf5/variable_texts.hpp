#pragma once

// Reads strings of variable length, which HDF5 keeps apart from their array in heaps. The heaps have no checksum, and
// the library trusts their sizes and indices, so one damaged byte there can crash or hang it. The library is therefore
// asked only for the references into the heaps, and these are followed here. The layout is that of the "Global Heap" in
// HDF5's file format specification.

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "io/files.hpp"

namespace marklab::hdf5 {

/// Fills the memory with an array's or an attribute's values in the given type, and returns HDF5's status.
using ReadAs = std::function<int(std::int64_t type, void* memory)>;

/// Returns the `count` strings that `read` gives, whose type in the `file` is `type`. Throws Error if they are damaged.
std::vector<std::string> read_variable_texts(const OpenFile& file, std::int64_t type, std::size_t count,
                                             const ReadAs& read);

}  // namespace marklab::hdf5
