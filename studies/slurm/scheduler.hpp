#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace marklab {

// Slurm's own commands. None goes through a shell.

bool slurm_is_installed();

/// Returns the job's number.
std::string sbatch(const std::vector<std::string>& arguments);
void scancel(const std::string& job);

/// One more than the highest index that a job array may have.
std::uint32_t max_array_size();

/// A job, or one task of an array.
struct QueuedJob {
  std::string job;  ///< For a task, its array's number.
  std::uint32_t task;
  std::string state;
  std::string script;
};

/// The user's jobs whose scripts lie in this folder. Asking the queue, rather than remembering job numbers, needs
/// no accounting and cannot go stale.
std::vector<QueuedJob> queued_jobs(const std::string& folder);

}  // namespace marklab
