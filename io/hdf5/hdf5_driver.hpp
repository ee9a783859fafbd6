#pragma once

// A file driver through which HDF5 reads and writes, in place of its own. HDF5's driver keeps a file half open if a
// write or a close has failed, and crashes on that file as the process ends. It also locks the file, and shares its
// state with a host's h5py or hdf5r that has the same file open. Our driver does none of that.

#include <cstdint>
#include <exception>

#include "io/files.hpp"

namespace marklab::hdf5 {

/// The file behind the driver. A failed write is hidden from HDF5, so the caller must look at `fault` after writing.
struct Disk {
  const OpenFile& file;
  std::exception_ptr fault;  ///< This is the first failure. After it, the file is not touched again.
};

/// Returns the driver's identifier, which must outlive the files that use it. In a property list, the driver's settings
/// are a `Disk*`.
std::int64_t register_driver();

}  // namespace marklab::hdf5
