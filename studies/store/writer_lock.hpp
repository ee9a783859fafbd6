#pragma once

#include <optional>
#include <string>
#include <thread>

#include "io/files.hpp"

namespace marklab {

/// Keeps a second writer away from an output, on any file system.
///
/// flock is taken where it works, but Lustre and NFS can be mounted so that it fails, or holds on one node only. So
/// each writer also puts a claim into the folder OUTPUT.writers, and goes on only if it then sees no other live claim.
/// A claim is dead if its process is gone, or, seen from another machine, if it has not been renewed for 30 seconds.
class WriterLock {
 public:
  explicit WriterLock(const std::string& output);
  ~WriterLock();
  WriterLock(const WriterLock&) = delete;
  WriterLock& operator=(const WriterLock&) = delete;

  /// As it was given.
  [[nodiscard]] const std::string& output() const { return output_; }

  /// Throws if this process was suspended for so long that another took the output over.
  void confirm() const;

  /// These two change nothing.
  static bool is_held(const std::string& output);
  static void require_free(const std::string& output);

 private:
  bool take_flock();
  bool stake_claim();
  void withdraw_claim() const;
  void release();

  std::string output_;
  std::string target_;
  std::string claim_;
  std::optional<OpenFile> flocked_;
  std::jthread renewer_;
};

}  // namespace marklab
