#include "core/base/parallel.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <algorithm>

#include "core/base/error.hpp"
#include "core/base/text.hpp"

namespace marklab {

int default_threads() {
  const int available = tbb::info::default_concurrency();
  // Slurm sets SLURM_CPUS_PER_TASK only if the job asked for a number of CPUs for each task.
  const double cpus =
      environment_number("SLURM_CPUS_PER_TASK").value_or(environment_number("SLURM_CPUS_ON_NODE").value_or(available));
  return static_cast<int>(std::clamp<double>(cpus, 1, available));
}

void with_threads(int threads, const std::function<void()>& work) {
  if (threads == 0) threads = default_threads();
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
  tbb::task_arena(threads).execute(work);
}

std::size_t current_threads() { return tbb::this_task_arena::max_concurrency(); }

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body) {
  if (count == 1 || current_threads() == 1) {
    for (std::size_t index = 0; index < count; ++index) body(index);
    return;
  }
  // Isolation stops a thread that waits for this loop from starting outer work, such as another replicate. The loop has
  // a context of its own, so that a failure elsewhere cannot cut it short and leave the caller with half-filled
  // results.
  tbb::this_task_arena::isolate([&] {
    tbb::task_group_context context(tbb::task_group_context::isolated);
    tbb::parallel_for(
        tbb::blocked_range<std::size_t>(0, count, 1),
        [&](const tbb::blocked_range<std::size_t>& range) { body(range.begin()); }, tbb::simple_partitioner(), context);
  });
}

void parallel_waves(std::size_t count, std::size_t at_once, const std::function<void(std::size_t)>& body) {
  if (at_once >= current_threads()) return parallel_for(count, body);
  for (std::size_t first = 0; first < count; first += at_once)
    parallel_for(std::min(at_once, count - first), [&](std::size_t k) { body(first + k); });
}

}  // namespace marklab
