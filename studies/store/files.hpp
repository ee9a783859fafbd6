#pragma once

#include <string>
#include <string_view>

namespace marklab {

/// A file descriptor that closes itself, and whose faults name the file.
class OpenFile {
 public:
  OpenFile(std::string path, int flags);
  ~OpenFile();
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;

  [[nodiscard]] int descriptor() const { return descriptor_; }
  void write(std::string_view bytes) const;
  void sync() const;

 private:
  std::string path_;
  int descriptor_;
};

/// A file that is written under a name of its own, and then takes the target's place in one step or not at all.
class Replacement {
 public:
  explicit Replacement(std::string target);
  ~Replacement();
  Replacement(const Replacement&) = delete;
  Replacement& operator=(const Replacement&) = delete;

  [[nodiscard]] const std::string& path() const { return path_; }
  void commit() const;

 private:
  std::string target_;
  std::string path_;
};

void replace_file(const std::string& path, std::string_view bytes);

/// Keeps a second writer away from an output. The system frees the lock however the process ends. Where a file
/// system has no locks, writers still cannot corrupt the output, since each only ever replaces it whole.
class WriterLock {
 public:
  explicit WriterLock(const std::string& output);
  ~WriterLock();
  WriterLock(const WriterLock&) = delete;
  WriterLock& operator=(const WriterLock&) = delete;

  static bool is_held(const std::string& output);

 private:
  std::string path_;
  int descriptor_ = -1;
};

[[noreturn]] void fail_to_write(const std::string& path, int error);

}  // namespace marklab
