#pragma once

// What the readers of users' HDF5 files share: opening the file, and reading lists and matrices whose sizes and indices
// cannot be trusted. The functions throw InputError for an array that makes no sense, and hdf5::Error for one that
// cannot be read at all. `reading_hdf5` names the file in both.

#include <fcntl.h>
#include <string>
#include <vector>

#include "core/base/error.hpp"
#include "io/hdf5/node.hpp"
#include "io/matrix/mark_matrix.hpp"

namespace marklab {

/// Returns whether the path leads to an HDF5 file of any kind.
bool is_hdf5_file(const std::string& path);

/// A user's HDF5 file, which is open for reading.
struct Hdf5Input {
  std::string path;
  OpenFile descriptor;
  hdf5::Disk disk{descriptor};
  hdf5::File file = hdf5::File::open(disk);
  hdf5::Node root{file};

  explicit Hdf5Input(const std::string& given) : path(given), descriptor(given, O_RDONLY) {}
};

/// Runs `read`, and turns its faults into input errors that name the file.
template <class Read>
auto reading_hdf5(const std::string& path, const Read& read) {
  try {
    return at_place(path, read);
  } catch (const hdf5::Error&) {
    fail("{} is cut short or damaged. Copy it again", path);
  }
}

/// Throws InputError if the group has no such member, or if the library cannot unpack it.
hdf5::Node required_member(const hdf5::Node& group, const std::string& name);

/// Throws InputError unless the array is a list of at most `most` values.
std::size_t list_size(const hdf5::Node& list, std::size_t most);
std::vector<double> whole_list(const hdf5::Node& list);

[[noreturn]] void refuse_index(const hdf5::Node& list, double value);

/// Returns `value` as an index, and throws InputError unless it lies from 0 to below `end`.
inline std::size_t index_in(const hdf5::Node& list, double value, std::size_t end) {
  if (!(value >= 0 && value < static_cast<double>(end))) refuse_index(list, value);
  return static_cast<std::size_t>(value);
}

/// Reads a dense matrix that has a row for each point. The stream must have the points in its rows.
void write_dense(const hdf5::Node& matrix, std::size_t points, std::size_t marks, EntryStream& stream);

/// Reads a compressed sparse matrix, from a group with the lists data, indices and indptr. Each of its lines is a point
/// if `by_points` is set, and otherwise a mark. The stream must have the points in its rows.
void write_compressed(const hdf5::Node& matrix, bool by_points, std::size_t points, std::size_t marks,
                      EntryStream& stream);

}  // namespace marklab
