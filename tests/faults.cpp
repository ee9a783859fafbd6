// A library to preload, which makes the file system fail.
//   FAULT_AT=N      the Nth call that writes, flushes, closes or renames a file below the working folder fails,
//                   and its name is written to standard error
//   FAULT_FLOCK=1   flock is not supported
//   FAULT_FLOCK=2   flock succeeds, and excludes nobody

#include <fcntl.h>
#include <sys/syscall.h>
#include <sys/types.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <cstdlib>
#include <string>

// The system's headers would declare the functions below in their own way.
extern "C" long syscall(long, ...);

namespace {

long setting(const char* name) {
  const char* text = std::getenv(name);
  return text != nullptr ? std::strtol(text, nullptr, 10) : 0;
}

std::string link_target(const std::string& link) {
  std::array<char, 4096> target{};
  syscall(SYS_readlinkat, AT_FDCWD, link.c_str(), target.data(), target.size() - 1);
  return target.data();
}

bool holds_data(int descriptor) {
  const std::string path = link_target("/proc/self/fd/" + std::to_string(descriptor));
  return path.starts_with(link_target("/proc/self/cwd")) && path.find(".lock") == std::string::npos;
}

bool fails(const std::string& call) {
  static std::atomic<long> calls = 0;
  if (++calls != setting("FAULT_AT")) return false;
  const std::string line = "fault in " + call + "\n";
  syscall(SYS_write, 2, line.data(), line.size());
  errno = EDQUOT;
  return true;
}

}  // namespace

#pragma GCC visibility push(default)
extern "C" {

ssize_t write(int descriptor, const void* bytes, size_t count) {
  return holds_data(descriptor) && fails("write") ? -1 : syscall(SYS_write, descriptor, bytes, count);
}

ssize_t pwrite(int descriptor, const void* bytes, size_t count, off_t offset) {
  return holds_data(descriptor) && fails("pwrite") ? -1 : syscall(SYS_pwrite64, descriptor, bytes, count, offset);
}

int ftruncate(int descriptor, off_t size) {
  return holds_data(descriptor) && fails("ftruncate") ? -1 : static_cast<int>(syscall(SYS_ftruncate, descriptor, size));
}

int fsync(int descriptor) { return holds_data(descriptor) && fails("fsync") ? -1 : 0; }

/// As on NFS, where the bytes that did not fit are lost.
int close(int descriptor) {
  const bool lost = (fcntl(descriptor, F_GETFL) & O_ACCMODE) != O_RDONLY && holds_data(descriptor) && fails("close");
  if (lost) syscall(SYS_ftruncate, descriptor, 100);
  const auto result = static_cast<int>(syscall(SYS_close, descriptor));
  if (lost) errno = EDQUOT;
  return lost ? -1 : result;
}

int rename(const char* from, const char* to) noexcept {
  return fails("rename") ? -1 : static_cast<int>(syscall(SYS_renameat2, AT_FDCWD, from, AT_FDCWD, to, 0));
}

int flock(int descriptor, int operation) {
  if (setting("FAULT_FLOCK") == 0) return static_cast<int>(syscall(SYS_flock, descriptor, operation));
  errno = ENOSYS;
  return setting("FAULT_FLOCK") == 1 ? -1 : 0;
}
}
#pragma GCC visibility pop
