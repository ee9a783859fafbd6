#pragma once

#include <cstddef>
#include <functional>

namespace marklab {

/// Told the share of the work that is done. It may be called from any thread, and may throw to stop the work.
using Progress = std::function<void(double)>;

inline constexpr std::size_t kMostThreads = 4096;

/// The CPUs that the process may use: its affinity, capped by what Slurm has granted.
int default_threads();

/// Runs `work` with this many threads at its disposal; 0 stands for the default.
void with_threads(int threads, const std::function<void()>& work);

std::size_t current_threads();

/// Calls `body` for 0 to count - 1, in any order.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body);

/// The same, with no more than `at_once` calls at work.
void parallel_waves(std::size_t count, std::size_t at_once, const std::function<void(std::size_t)>& body);

/// Calls `body` for each index below `count`, handing them out in batches.
template <class Body>
void parallel_batches(std::size_t count, std::size_t batch, const Body& body) {
  parallel_for((count + batch - 1) / batch, [&](std::size_t k) {
    for (std::size_t index = k * batch; index < count && index < (k + 1) * batch; ++index) body(index);
  });
}

}  // namespace marklab
