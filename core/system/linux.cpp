// The side of system.hpp for Linux.

#include <fcntl.h>
#include <malloc.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <limits>

#include "core/base/text.hpp"
#include "core/system/system.hpp"

namespace marklab::os {
namespace {

std::string first_line(const std::string& path) {
  std::string line;
  std::getline(std::ifstream(path), line);
  return line;
}

}  // namespace

// A limit may be set on the process's own group or on any group above it.
double control_group_memory() {
  double limit = std::numeric_limits<double>::infinity();
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const auto fields = split(line, ':');
    if (fields.size() != 3 || !(fields[1].empty() || fields[1] == "memory")) continue;
    const std::filesystem::path root = "/sys/fs/cgroup/" + fields[1];
    for (auto group = std::filesystem::path(fields[2]).relative_path();; group = group.parent_path()) {
      double bytes = 0;
      if (std::ifstream(root / group / (fields[1].empty() ? "memory.max" : "memory.limit_in_bytes")) >> bytes) {
        limit = std::min(limit, bytes);
      }
      if (group.empty()) break;
    }
  }
  return limit;
}

void keep_freed_memory() {
#ifdef __GLIBC__
  // Blocks below the first size come from the heap, and the heap keeps free memory up to the second size.
  constexpr int kMmapThresholdBytes = 32 << 20;
  constexpr int kTrimThresholdBytes = 128 << 20;
  mallopt(M_MMAP_THRESHOLD, kMmapThresholdBytes);
  mallopt(M_TRIM_THRESHOLD, kTrimThresholdBytes);
#endif
}

void release_freed_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

void prefer_huge_pages(void* memory, std::size_t bytes) { madvise(memory, bytes, MADV_HUGEPAGE); }

bool open_pipe(std::array<int, 2>& ends) { return pipe2(ends.data(), O_CLOEXEC) == 0; }

std::string own_program_path() {
  std::error_code ignored;
  return std::filesystem::read_symlink("/proc/self/exe", ignored).string();
}

// The name stands for this boot of the machine and for its namespace of process ids, which differs in a container.
std::string machine_identity() {
  struct stat processes {};
  const std::string boot = first_line("/proc/sys/kernel/random/boot_id");
  if (boot.empty() || stat("/proc/self/ns/pid", &processes) != 0) return "";
  return fmt::format("{}-{}", boot, processes.st_ino);
}

std::string process_start(pid_t process) {
  // These are fields 3, 20 and 22 of proc(5), counted from the end of the command's name, which may hold spaces.
  constexpr std::size_t kState = 1;
  constexpr std::size_t kThreads = 18;
  constexpr std::size_t kStartTime = 20;
  const std::string status = first_line(fmt::format("/proc/{}/stat", process));
  const auto fields = split(status.substr(status.rfind(')') + 1), ' ');
  if (fields.size() <= kStartTime) return "";
  // A process shows as a zombie once its main thread has ended, though its other threads may still be writing.
  return fields[kState] == "Z" && fields[kThreads] == "1" ? "ended" : fields[kStartTime];
}

bool lists_descriptors(const std::filesystem::path& folder) { return folder.string().starts_with("/proc/"); }

bool copy_access_list(const std::string& model, int descriptor) {
  constexpr const char* kAccessList = "system.posix_acl_access";
  constexpr std::size_t kLargestAttribute = 1U << 16U;  // Linux allows no larger extended attribute.
  std::string list(kLargestAttribute, 0);
  const ssize_t size = getxattr(model.c_str(), kAccessList, list.data(), list.size());
  if (size > 0) return fsetxattr(descriptor, kAccessList, list.data(), size, 0) == 0;
  // The model has no access list, so we remove any that the new file inherited from its folder.
  if (size < 0 && errno == ENODATA) fremovexattr(descriptor, kAccessList);
  return true;
}

std::string library_file(const std::string& name, const std::string& version) {
  return "lib" + name + ".so" + (version.empty() ? "" : "." + version);
}

}  // namespace marklab::os
