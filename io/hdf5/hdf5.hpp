#pragma once

// A small interface to HDF5, for the results files of studies. This folder has the only code that calls the library,
// and this header does not expose the library's own. Any function here throws hdf5::Error if a call fails.

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "io/hdf5/hdf5_driver.hpp"

namespace marklab::hdf5 {

/// A call to HDF5 failed. If the disk was the cause, `Disk::fault` holds the exception that says how.
struct Error : std::runtime_error {
  Error() : std::runtime_error("HDF5") {}
};

/// Returns whether some thread keeps the library's lock, so that no other thread can call HDF5. R's thread does so
/// after any error in hdf5r, which jumps out of the library. The answer may take a second.
bool is_kept_locked();

/// An HDF5 identifier that is closed when its last copy is destroyed.
using Handle = std::shared_ptr<const std::int64_t>;

/// A field of a table's row, which is a 32-bit integer or a double.
struct Member {
  const char* name;
  std::size_t offset;
  bool is_double;
};

/// A dataset that grows by rows, and is stored in checksummed chunks. It is a list of structs, or a matrix of doubles.
class Rows {
 public:
  Rows(Handle dataset, Handle type, std::size_t width = 0);

  [[nodiscard]] std::size_t size() const { return size_; }
  void append(const void* rows, std::size_t count);
  void read(void* rows, std::size_t first, std::size_t count) const;

 private:
  [[nodiscard]] Handle in_memory(std::size_t count) const;
  [[nodiscard]] Handle select(std::size_t first, std::size_t count) const;

  Handle dataset_;
  Handle type_;
  std::size_t size_;
  std::size_t width_ = 0;  ///< A matrix has this many columns. For a list of structs, this is 0.
};

/// The names of datasets are paths from the root. HDF5 groups along such a path are made as needed.
class File {
 public:
  /// The disk must outlive the file.
  static File create(Disk& disk);
  static File open(Disk& disk);

  /// Throws InputError if any part of the file points to another file. The methods that read a dataset by its name do
  /// not check that, so call this first.
  void require_self_contained() const;

  /// A file that was written must be closed by this call, which reports failures. Its `Rows` must be destroyed first.
  void close();

  void set_attribute(const char* name, const std::string& text) const;
  void set_attribute(const char* name, std::uint64_t number) const;
  [[nodiscard]] bool has_attribute(const char* name) const;
  [[nodiscard]] std::uint64_t number_attribute(const char* name) const;
  [[nodiscard]] std::string text_attribute(const char* name) const;

  void write_text(const std::string& name, const std::string& text) const;
  void write_texts(const std::string& name, const std::vector<std::string>& texts) const;
  void write_bytes(const std::string& name, const std::string& bytes) const;

  /// Writes a list, or a matrix by rows if `columns` is not 0.
  void write_numbers(const std::string& name, std::span<const double> values, std::size_t columns = 0) const;

  [[nodiscard]] std::vector<std::string> read_texts(const std::string& name) const;
  [[nodiscard]] std::string read_bytes(const std::string& name) const;

  [[nodiscard]] Rows create_rows(const std::string& name, std::span<const Member> members, std::size_t row_size) const;
  [[nodiscard]] Rows create_matrix(const std::string& name, std::size_t width) const;
  [[nodiscard]] Rows open_matrix(const std::string& name, std::size_t width) const;
  [[nodiscard]] Rows open_rows(const std::string& name, std::span<const Member> members, std::size_t row_size) const;

 private:
  friend class Node;

  explicit File(Disk& disk);
  [[nodiscard]] Handle create_dataset(const std::string& name, std::int64_t type, const Handle& space,
                                      std::int64_t layout) const;
  void write(const std::string& name, std::int64_t type, const Handle& space, const void* values) const;

  Disk* disk_;
  Handle driver_;
  Handle file_;
};

}  // namespace marklab::hdf5
