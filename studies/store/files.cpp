#include "studies/store/files.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <random>
#include <thread>

#include "core/base/error.hpp"

namespace marklab {
namespace {

namespace fs = std::filesystem;

fs::path folder_of(const std::string& path) { return fs::absolute(path).parent_path(); }

/// Removes what killed writers left behind.
void remove_leftovers(const std::string& output) {
  const std::string start = fs::path(output).filename().string() + ".part-";
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(folder_of(output), ignored)) {
    const std::string name = entry.path().filename().string();
    if (name.size() == start.size() + 8 && name.starts_with(start)) fs::remove(entry.path(), ignored);
  }
}

}  // namespace

void fail_to_write(const std::string& path, int error) {
  if (error == ENOENT || error == ENOTDIR || error == EISDIR || error == EACCES) {
    fail("cannot write {}: {}. Choose a file in a folder that exists and is yours", path, std::strerror(error));
  }
  const bool full = error == ENOSPC || error == EDQUOT || error == EFBIG;
  fail<std::runtime_error>(
      "cannot write {}: {}. {}", path, error != 0 ? std::strerror(error) : "the write failed",
      full ? "The disk or quota is full. What was saved is intact: free some space, and run the same command again"
           : "What was saved is intact");
}

OpenFile::OpenFile(std::string path, int flags)
    : path_(std::move(path)), descriptor_(open(path_.c_str(), flags | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) fail_to_write(path_, errno);
}

OpenFile::~OpenFile() { close(descriptor_); }

void OpenFile::write(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail_to_write(path_, errno);
    if (written > 0) bytes.remove_prefix(written);
  }
}

void OpenFile::sync() const {
  if (fsync(descriptor_) != 0 && errno != EINVAL) fail_to_write(path_, errno);
}

Replacement::Replacement(std::string target)
    : target_(std::move(target)), path_(fmt::format("{}.part-{:08x}", target_, std::random_device()())) {}

Replacement::~Replacement() { unlink(path_.c_str()); }

void Replacement::commit() const {
  OpenFile(path_, O_RDONLY).sync();
  if (rename(path_.c_str(), target_.c_str()) != 0) fail_to_write(target_, errno);
  OpenFile(folder_of(target_).string(), O_RDONLY).sync();
}

void replace_file(const std::string& path, std::string_view bytes) {
  // A device or a pipe, such as /dev/stdout, is written to and never replaced.
  if (std::error_code ignored; fs::is_symlink(path, ignored) || fs::is_other(path, ignored)) {
    return OpenFile(path, O_WRONLY | O_CREAT | O_TRUNC).write(bytes);
  }
  if (access(folder_of(path).c_str(), W_OK) != 0) fail_to_write(path, errno);
  const Replacement replacement(path);
  OpenFile(replacement.path(), O_WRONLY | O_CREAT | O_EXCL).write(bytes);
  replacement.commit();
}

WriterLock::WriterLock(const std::string& output) : path_(output + ".lock") {
  // A few tries outlast a status query, and a killed writer that is still exiting.
  for (int attempt = 0; attempt < 10; ++attempt) {
    descriptor_ = open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (descriptor_ < 0) fail_to_write(output, errno);
    const bool locked = flock(descriptor_, LOCK_EX | LOCK_NB) == 0;
    if (!locked && errno != EWOULDBLOCK) return;
    // The last holder removes the file, so the lock counts only if the name still leads to it.
    struct stat held {};
    struct stat named {};
    if (locked && fstat(descriptor_, &held) == 0 && stat(path_.c_str(), &named) == 0 && held.st_ino == named.st_ino) {
      if (held.st_size > 0) remove_leftovers(output);
      static_cast<void>(ftruncate(descriptor_, 1) == 0);  // Tells the next writer if this one is killed.
      return;
    }
    close(descriptor_);
    std::this_thread::sleep_for(std::chrono::milliseconds(30));
  }
  fail<std::runtime_error>("another marklab is writing {}. Wait for it, or choose another output", output);
}

WriterLock::~WriterLock() {
  unlink(path_.c_str());
  close(descriptor_);
}

bool WriterLock::is_held(const std::string& output) {
  const int descriptor = open((output + ".lock").c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return false;
  const bool held = flock(descriptor, LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK;
  close(descriptor);
  return held;
}

}  // namespace marklab
