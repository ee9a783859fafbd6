#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace marklab {

/// A file descriptor whose faults name the file.
class OpenFile {
 public:
  /// Messages call the file `name`, if there is one.
  OpenFile(const std::string& path, int flags, unsigned mode = 0666, const std::string& name = "");
  ~OpenFile();
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;

  [[nodiscard]] int descriptor() const { return descriptor_; }
  [[nodiscard]] std::uint64_t size() const;

  /// Returns the count of bytes, which is less than asked only at the file's end.
  std::size_t read_at(std::uint64_t offset, char* bytes, std::size_t count) const;

  void write(std::string_view bytes, std::optional<std::uint64_t> offset = std::nullopt) const;
  void resize(std::uint64_t size) const;
  void sync() const;

  /// Takes the permissions of the file at `path`, with the bits `added`, and its owner and group where that is allowed.
  void take_access_of(const std::string& path, unsigned added = 0) const;

  /// Must end every writing: NFS and quotas may report a full disk only here.
  void close();

 private:
  [[noreturn]] void refuse() const;

  std::string name_;
  bool writes_;
  int descriptor_;
};

/// The file that a path leads to through symbolic links, whether it exists or not.
std::string follow_links(const std::string& path);

/// A file that is written under a name of its own, and then takes the target's place in one step or not at all.
/// A link to the target stays a link, and the target's permissions stay too.
class Replacement {
 public:
  explicit Replacement(const std::string& target);
  ~Replacement();
  Replacement(const Replacement&) = delete;
  Replacement& operator=(const Replacement&) = delete;

  [[nodiscard]] const OpenFile& file() const { return file_; }

  /// `last_check` may throw to keep the target.
  void commit(const std::function<void()>& last_check = {});

  /// Removes what killed writers left beside the target.
  static void remove_leftovers(const std::string& target);

 private:
  std::string target_;
  std::string path_;
  OpenFile file_;
};

void replace_file(const std::string& path, std::string_view bytes);

/// Refuses an output whose folder is missing or not the user's.
void require_writable_folder(const std::string& output);

[[noreturn]] void fail_to_write(const std::string& path, int error);

}  // namespace marklab
