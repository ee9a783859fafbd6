#pragma once

// Writes files safely. Every failure is reported with the file's name, and a file is replaced in one step, so a crash
// or a full disk never leaves half of it. Users' data files are read by io/formats/text_file.hpp instead.

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace marklab {

/// A file descriptor whose operations throw on failure. A fault that the user can mend, such as a wrong path, is an
/// InputError, and any other is a std::runtime_error.
class OpenFile {
 public:
  /// `flags` and `mode` are those of open(2). Messages call the file `name`, or `path` if no name is given.
  OpenFile(const std::string& path, int flags, unsigned mode = 0666, const std::string& name = "");
  ~OpenFile();
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;

  [[nodiscard]] int descriptor() const { return descriptor_; }
  [[nodiscard]] std::uint64_t size() const;

  /// Returns how many bytes were read, which is less than `count` only at the file's end.
  std::size_t read_at(std::uint64_t offset, char* bytes, std::size_t count) const;

  /// Writes all of the bytes, at `offset` or else at the current position.
  void write(std::string_view bytes, std::optional<std::uint64_t> offset = std::nullopt) const;
  void resize(std::uint64_t size) const;
  void sync() const;

  /// Copies the permissions of the file at `path`, and sets the bits `added` too. The owner and the group are copied
  /// where that is allowed. Nothing happens if there is no such file.
  void take_access_of(const std::string& path, unsigned added = 0) const;

  /// A file that was written must be closed by this call, because NFS and quotas may report a full disk only here.
  void close();

 private:
  [[noreturn]] void refuse() const;

  std::string name_;
  bool writes_;
  int descriptor_;
};

/// Returns the path to which symbolic links lead, whether a file exists there or not. Throws InputError if the links
/// form a circle.
std::string follow_links(const std::string& path);

/// A file that is written under a temporary name, and then takes the target's place in one step or not at all. A link
/// to the target stays a link, and the target's permissions are kept.
class AtomicFile {
 public:
  explicit AtomicFile(const std::string& target);
  ~AtomicFile();
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;

  [[nodiscard]] const OpenFile& file() const { return file_; }

  /// Syncs the file and puts it in the target's place. `last_check` runs just before that, and may throw to keep the
  /// old target.
  void commit(const std::function<void()>& last_check = {});

  /// Removes the temporary files that killed writers left beside the target. No other writer may be at work.
  static void remove_leftovers(const std::string& target);

 private:
  std::string target_;
  std::string path_;
  OpenFile file_;
};

/// Writes the bytes through an AtomicFile. A device or a pipe is written to directly.
void replace_file(const std::string& path, std::string_view bytes);

/// Throws if the folder of `output` is missing or cannot be written, so that this is known before the work starts.
void require_writable_folder(const std::string& output);

/// Throws the error for a write that failed with the errno value `error`.
[[noreturn]] void fail_to_write(const std::string& path, int error);

}  // namespace marklab
