// The side of system.hpp for any POSIX system, such as macOS. It gives no hints to the allocator, knows no control
// groups, and copies no access control lists.

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <limits>

#include "core/system/programs.hpp"
#include "core/system/system.hpp"

namespace marklab::os {

double control_group_memory() { return std::numeric_limits<double>::infinity(); }

void keep_freed_memory() {}

void release_freed_memory() {}

void prefer_huge_pages(void*, std::size_t) {}

bool open_pipe(std::array<int, 2>& ends) {
  if (pipe(ends.data()) != 0) return false;
  for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
  return true;
}

std::string own_program_path() { return engine_file(); }

std::string machine_identity() {
  std::array<char, 256> letters{};  // POSIX allows a host's name at most 255 bytes.
  if (gethostname(letters.data(), letters.size() - 1) != 0) return "";
  std::string name = letters.data();
  std::replace_if(
      name.begin(), name.end(), [](char letter) { return letter == '_' || letter == '/'; }, '-');
  return name;
}

std::string process_start(pid_t) { return ""; }

bool lists_descriptors(const std::filesystem::path& folder) {
  std::error_code ignored;
  return std::filesystem::equivalent(folder, "/dev/fd", ignored);
}

bool copy_access_list(const std::string&, int) { return true; }

std::string library_file(const std::string& name, const std::string& version) {
  const std::string number = version.empty() ? "" : "." + version;
#ifdef __APPLE__
  return "lib" + name + number + ".dylib";
#else
  return "lib" + name + ".so" + number;
#endif
}

}  // namespace marklab::os
