#pragma once

#include <cstdint>
#include <exception>

#include "io/files.hpp"

namespace marklab::hdf5 {

/// What HDF5 reads and writes through, in place of its own file driver.
///
/// That driver keeps a file whose write or close has failed half open, and crashes on it as the process ends. It also
/// locks, and shares its state with a host's h5py or hdf5r that has the same file open. This one does none of that:
/// a failed write is hidden from HDF5, and kept here for the caller.
struct Disk {
  const OpenFile& file;
  std::exception_ptr fault;  ///< The first.
};

/// Returns the driver's identifier, which must outlive its files. Its settings in a property list are a `Disk*`.
std::int64_t register_driver();

}  // namespace marklab::hdf5
