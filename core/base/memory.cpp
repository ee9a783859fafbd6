#include "core/base/memory.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <new>
#include <utility>

#include "core/base/error.hpp"
#include "core/base/text.hpp"

namespace marklab {
namespace {

constexpr std::size_t kHugePage = std::size_t{1} << 21U;

/// Slurm and containers set their limits here, on the process's group or on one above it.
double control_group_limit(double limit) {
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

/// Not every site enforces the grant by a control group. It is in MiB, and 0 stands for the whole node.
double slurm_limit(double limit) {
  const double granted = environment_number("SLURM_MEM_PER_NODE")
                             .value_or(environment_number("SLURM_MEM_PER_CPU").value_or(0) *
                                       environment_number("SLURM_CPUS_ON_NODE").value_or(1));
  return granted > 0 ? std::min(limit, granted * 1024 * 1024) : limit;
}

double all_memory() {
  static const double bytes = [] {
    double limit = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
    if (rlimit space{}; getrlimit(RLIMIT_AS, &space) == 0) limit = std::min(limit, static_cast<double>(space.rlim_cur));
    return slurm_limit(control_group_limit(limit));
  }();
  return bytes;
}

thread_local std::size_t sharers = 1;

}  // namespace

void* allocate_aligned(std::size_t bytes) {
#ifdef __GLIBC__
  // A block this large is mapped afresh, on top of all that the heap has kept of smaller ones.
  if (bytes >= 32 * kHugePage) malloc_trim(0);
#endif
  const std::size_t alignment = bytes >= 2 * kHugePage ? kHugePage : 64;
  void* memory = std::aligned_alloc(alignment, (bytes / alignment + 1) * alignment);
  if (memory == nullptr) throw std::bad_alloc();
  if (alignment == kHugePage) madvise(memory, bytes, MADV_HUGEPAGE);
  return memory;
}

MemoryShare::MemoryShare(std::size_t count) : before_(std::exchange(sharers, count)) {}
MemoryShare::~MemoryShare() { sharers = before_; }

double usable_memory() { return all_memory() / static_cast<double>(sharers); }

void require_memory(double bytes, std::string_view remedy) {
  if (bytes * static_cast<double>(sharers) <= 1e8) return;
  if (bytes > 0.9 * all_memory()) {
    fail("this needs about {} of memory, and {} is available. {}", format_bytes(bytes), format_bytes(all_memory()),
         remedy);
  }
  // Only a work's largest part is announced, so each of several keeps room for the rest.
  const auto fitting = static_cast<std::size_t>(std::max(1.0, 0.6 * all_memory() / bytes));
  if (fitting < sharers) throw MemoryShare::TooSmall(fitting);
}

std::string format_bytes(double bytes) {
  for (const char* unit : {"bytes", "KiB", "MiB", "GiB"}) {
    if (bytes < 1000) return rounded(bytes, 3) + " " + unit;
    bytes /= 1024;
  }
  return rounded(bytes, 3) + " TiB";
}

}  // namespace marklab
