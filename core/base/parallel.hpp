#pragma once

// These are the parallel loops, which hide oneTBB from the rest of the code. Loops may be nested, and an exception from
// a loop's body reaches the caller. The calls come in no fixed order, so a reproducible sum must be stored by index and
// added up afterwards.

#include <cstddef>
#include <functional>

namespace marklab {

/// A callback that is told the share of the work that is done. It may be called from any thread, and may throw to stop
/// the work.
using Progress = std::function<void(double)>;

/// The most threads that a user may ask for. A larger number is taken to be a mistake.
inline constexpr std::size_t kMostThreads = 4096;

/// Returns the number of CPUs that the process may use: those of its affinity mask, capped by what Slurm has granted.
int default_threads();

/// Runs `work` with this many threads for its parallel loops. A count of 0 stands for `default_threads()`.
void with_threads(int threads, const std::function<void()>& work);

/// Returns the number of threads that a parallel loop started here may use.
std::size_t current_threads();

/// Calls `body` for each index from 0 to count - 1, in any order, and returns when all calls have ended.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body);

/// Works as `parallel_for` does, but runs no more than `at_once` calls at a time. `at_once` must be at least 1.
void parallel_waves(std::size_t count, std::size_t at_once, const std::function<void(std::size_t)>& body);

/// Works as `parallel_for` does, but gives a thread `batch` indices at a time. Use it if one call is too cheap to be a
/// task of its own.
template <class Body>
void parallel_batches(std::size_t count, std::size_t batch, const Body& body) {
  parallel_for((count + batch - 1) / batch, [&](std::size_t k) {
    for (std::size_t index = k * batch; index < count && index < (k + 1) * batch; ++index) body(index);
  });
}

}  // namespace marklab
