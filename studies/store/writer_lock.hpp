#pragma once

// Keeps a second writer away from an output, on any file system. flock is taken where it works, but Lustre and NFS can
// be mounted so that it fails, or holds on one node only. So each writer also creates a file, its claim, in the folder
// OUTPUT.writers, and goes on only if it then sees no other live claim. A claim is dead if its process is gone or, seen
// from another machine, if it has not been renewed for 30 seconds.

#include <future>
#include <optional>
#include <string>
#include <thread>

#include "io/files.hpp"

namespace marklab {

/// Holds the right to write an output for as long as it lives. A background thread renews its claim.
class WriterLock {
 public:
  /// Throws std::runtime_error if another process is writing the output. This can take up to 30 seconds for each dead
  /// claim from another machine.
  explicit WriterLock(const std::string& output);
  ~WriterLock();
  WriterLock(const WriterLock&) = delete;
  WriterLock& operator=(const WriterLock&) = delete;

  /// Returns the path that the constructor was given, with symbolic links not followed.
  [[nodiscard]] const std::string& output() const { return output_; }

  /// Throws std::runtime_error if this process was suspended for so long that another process took the output over.
  void confirm() const;

  /// Returns whether some process holds the lock, without taking it. This can wait as long as the constructor.
  static bool is_held(const std::string& output);

  /// Throws the constructor's error if `is_held` is true.
  static void require_free(const std::string& output);

 private:
  /// Returns false if the flock must be tried again. Returns true if it is held, or the file system has no flock.
  bool take_flock();
  /// Creates the claim, and removes dead ones. Returns false if it must be tried again, and throws if a writer on
  /// another machine is alive.
  bool stake_claim();
  void withdraw_claim() const;
  void release();

  std::string output_;
  std::string target_;  ///< This is the output with symbolic links followed.
  std::string claim_;
  std::optional<OpenFile> flocked_;
  std::promise<void> stop_renewing_;
  std::thread renewer_;
};

}  // namespace marklab
