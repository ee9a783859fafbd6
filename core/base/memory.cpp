#include "core/base/memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <new>
#include <utility>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/system/system.hpp"

namespace marklab {
namespace {

/// Needs up to this size, over all jobs together, are taken to fit on any machine and are not checked.
constexpr double kNegligibleBytes = 1e8;

/// The announced needs may fill these shares of the memory. A job announces only its largest allocation, so room must
/// be left for its others, and more room when several jobs run at once.
constexpr double kMemoryShareOfOneJob = 0.9;
constexpr double kMemoryShareOfSeveralJobs = 0.6;

/// Every block starts on a cache line, which is also the width of the widest vector register.
constexpr std::size_t kCacheLineBytes = 64;

constexpr std::size_t kHugePage = std::size_t{1} << 21U;

/// A block gets huge pages from this size on. Rounding a smaller block up to whole pages would waste too much of it.
constexpr std::size_t kLeastBytesForHugePages = 2 * kHugePage;

/// glibc maps a block of this size afresh, on top of all the freed memory that its heap has kept. That memory is
/// therefore handed back to the system first.
constexpr std::size_t kLeastBytesToTrimHeap = 32 * kHugePage;

/// Lowers `limit` to what Slurm has granted, since not every site enforces the grant by a control group. Slurm states
/// the grant in MiB, and 0 stands for the whole node.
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
    return slurm_limit(std::min(limit, os::control_group_memory()));
  }();
  return bytes;
}

thread_local std::size_t concurrent_jobs = 1;

}  // namespace

void* allocate_aligned(std::size_t bytes) {
  if (bytes >= kLeastBytesToTrimHeap) os::release_freed_memory();
  const std::size_t alignment = bytes >= kLeastBytesForHugePages ? kHugePage : kCacheLineBytes;
  void* memory = std::aligned_alloc(alignment, (bytes / alignment + 1) * alignment);
  if (memory == nullptr) throw std::bad_alloc();
  if (alignment == kHugePage) os::prefer_huge_pages(memory, bytes);
  return memory;
}

MemoryShare::MemoryShare(std::size_t count) : before_(std::exchange(concurrent_jobs, count)) {}
MemoryShare::~MemoryShare() { concurrent_jobs = before_; }

double usable_memory() { return all_memory() / static_cast<double>(concurrent_jobs); }

void require_memory(double bytes, std::string_view remedy) {
  if (bytes * static_cast<double>(concurrent_jobs) <= kNegligibleBytes) return;
  if (bytes > kMemoryShareOfOneJob * all_memory()) {
    fail("this needs about {} of memory, and {} is available. {}", format_bytes(bytes), format_bytes(all_memory()),
         remedy);
  }
  const auto fitting = static_cast<std::size_t>(std::max(1.0, kMemoryShareOfSeveralJobs * all_memory() / bytes));
  if (fitting < concurrent_jobs) throw MemoryShare::TooSmall(fitting);
}

std::string format_bytes(double bytes) {
  for (const char* unit : {"bytes", "KiB", "MiB", "GiB"}) {
    if (bytes < 1000) return rounded(bytes, 3) + " " + unit;
    bytes /= 1024;
  }
  return rounded(bytes, 3) + " TiB";
}

}  // namespace marklab
