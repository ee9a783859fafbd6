#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

namespace marklab {

/// Uninitialised memory on a cache line, in huge pages when it is large. Release it with std::free.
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

/// While it lives, this thread's work is one of `count` like it that run at once, and may use that share of memory.
class MemoryShare {
 public:
  explicit MemoryShare(std::size_t count);
  ~MemoryShare();
  MemoryShare(const MemoryShare&) = delete;
  MemoryShare& operator=(const MemoryShare&) = delete;

  /// The work fits in memory, but only so many times.
  struct TooSmall : std::runtime_error {
    explicit TooSmall(std::size_t times) : std::runtime_error("too little memory for all threads"), fitting(times) {}
    std::size_t fitting;
  };

 private:
  std::size_t before_;
};

/// This thread's share of the least of the machine's memory, Slurm's grant, the control group's limit and the
/// address-space limit.
double usable_memory();

/// Refuses work that needs more than all of that; `remedy` names the option that shrinks it.
void require_memory(double bytes, std::string_view remedy);

std::string format_bytes(double bytes);

}  // namespace marklab
