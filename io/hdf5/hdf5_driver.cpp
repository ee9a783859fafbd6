#include "io/hdf5/hdf5_driver.hpp"

#include <hdf5.h>

#include <algorithm>
#include <limits>
#include <new>

namespace marklab::hdf5 {
namespace {

struct DriverFile : H5FD_t {
  Disk* disk;
  haddr_t allocated;
  haddr_t size;
};

DriverFile& own(H5FD_t* file) { return *static_cast<DriverFile*>(file); }
const DriverFile& own(const H5FD_t* file) { return *static_cast<const DriverFile*>(file); }

/// Runs `work` unless the disk has failed already, and returns whether all is well. An exception cannot pass through C,
/// so it is stored in the disk.
template <class Work>
bool attempt(Disk& disk, const Work& work) {
  try {
    if (!disk.fault) work();
  } catch (...) {
    disk.fault = std::current_exception();
  }
  return !disk.fault;
}

H5FD_t* open_file(const char*, unsigned, hid_t access, haddr_t) {
  Disk* disk = *static_cast<Disk* const*>(H5Pget_driver_info(access));
  haddr_t size = 0;
  if (!attempt(*disk, [&] { size = disk->file.size(); })) return nullptr;
  return new (std::nothrow) DriverFile{{}, disk, 0, size};
}

herr_t read_file(H5FD_t* file, H5FD_mem_t, hid_t, haddr_t address, std::size_t count, void* buffer) {
  Disk& disk = *own(file).disk;
  char* bytes = static_cast<char*>(buffer);
  return attempt(disk, [&] { std::fill(bytes + disk.file.read_at(address, bytes, count), bytes + count, 0); }) ? 0 : -1;
}

herr_t write_file(H5FD_t* file, H5FD_mem_t, hid_t, haddr_t address, std::size_t count, const void* buffer) {
  Disk& disk = *own(file).disk;
  attempt(disk, [&] { disk.file.write({static_cast<const char*>(buffer), count}, address); });
  own(file).size = std::max<haddr_t>(own(file).size, address + count);
  return 0;
}

herr_t truncate_file(H5FD_t* file, hid_t, hbool_t) {
  DriverFile& self = own(file);
  if (self.size != self.allocated) attempt(*self.disk, [&] { self.disk->file.resize(self.allocated); });
  self.size = self.allocated;
  return 0;
}

}  // namespace

std::int64_t register_driver() {
  H5FD_class_t driver{};
#if H5_VERSION_GE(1, 13, 2)
  driver.version = H5FD_CLASS_VERSION;
  driver.value = H5_VFD_RESERVED + 21;  // HDF5 leaves this range of values to applications.
#endif
  driver.name = "marklab";
  driver.maxaddr = std::numeric_limits<std::int64_t>::max();
  driver.fc_degree = H5F_CLOSE_WEAK;
  driver.fapl_size = sizeof(void*);
  driver.open = open_file;
  driver.close = [](H5FD_t* file) {
    delete &own(file);
    return 0;
  };
  driver.query = [](const H5FD_t*, unsigned long* features) {
    *features = H5FD_FEAT_AGGREGATE_METADATA | H5FD_FEAT_ACCUMULATE_METADATA | H5FD_FEAT_AGGREGATE_SMALLDATA;
    return 0;
  };
  driver.get_eoa = [](const H5FD_t* file, H5FD_mem_t) { return own(file).allocated; };
  driver.set_eoa = [](H5FD_t* file, H5FD_mem_t, haddr_t end) {
    own(file).allocated = end;
    return 0;
  };
  driver.get_eof = [](const H5FD_t* file, H5FD_mem_t) { return own(file).size; };
  driver.read = read_file;
  driver.write = write_file;
  driver.truncate = truncate_file;
  const H5FD_mem_t free_lists[] = H5FD_FLMAP_DICHOTOMY;
  std::copy(std::begin(free_lists), std::end(free_lists), driver.fl_map);
  return H5FDregister(&driver);
}

}  // namespace marklab::hdf5
