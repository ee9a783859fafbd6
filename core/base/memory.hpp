#pragma once

// This file allocates aligned arrays, and tells how much memory the process may use. Large work announces its need with
// `require_memory` first, so that the user gets advice before the system kills the process.

#include <cstddef>
#include <cstdlib>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

namespace marklab {

/// Returns uninitialised memory that starts on a cache line, and asks for huge pages if the block is large. Release it
/// with std::free. Throws std::bad_alloc.
void* allocate_aligned(std::size_t bytes);

/// An uninitialised array for the vector kernels.
template <class T>
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(std::size_t count) : values_(static_cast<T*>(allocate_aligned(count * sizeof(T)))) {}

  [[nodiscard]] T* data() const { return values_.get(); }
  T& operator[](std::size_t index) const { return values_.get()[index]; }

 private:
  struct Free {
    void operator()(T* values) const { std::free(values); }
  };
  std::unique_ptr<T, Free> values_;
};

/// While a MemoryShare lives, this thread's work counts as one of `count` similar jobs that run at once, and may use
/// only its share of the memory.
class MemoryShare {
 public:
  explicit MemoryShare(std::size_t count);
  ~MemoryShare();
  MemoryShare(const MemoryShare&) = delete;
  MemoryShare& operator=(const MemoryShare&) = delete;

  /// `require_memory` throws this if the job fits in memory, but only `fitting` such jobs fit at once.
  struct TooSmall : std::runtime_error {
    explicit TooSmall(std::size_t times) : std::runtime_error("too little memory for all threads"), fitting(times) {}
    std::size_t fitting;
  };

 private:
  std::size_t before_;
};

/// Returns this thread's share, in bytes, of the memory that the process may use. That memory is the least of the
/// machine's memory, Slurm's grant, the control group's limit and the address-space limit.
double usable_memory();

/// Throws InputError if `bytes` would not fit even with the process's memory to itself. The message ends in `remedy`,
/// which should name the option that shrinks the work. Throws MemoryShare::TooSmall if only this thread's share is too
/// small.
void require_memory(double bytes, std::string_view remedy);

/// Returns a size in the unit that suits it, such as "1.5 GiB".
std::string format_bytes(double bytes);

}  // namespace marklab
