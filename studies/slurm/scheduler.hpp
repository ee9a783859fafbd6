#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace marklab {

// Slurm's own commands. None goes through a shell.
// An empty cluster is the one that the commands ask by default.

bool slurm_is_installed();

struct JobId {
  std::string number;
  std::string cluster;
};

JobId sbatch(const std::vector<std::string>& arguments);
void scancel(const JobId& job);

/// The last value that these words give an option.
std::optional<std::string> sbatch_option(const std::vector<std::string>& words, const std::string& letter,
                                         const std::string& name);

/// The clusters to which sbatch may send a job with these options, in this environment; none for the default one.
std::vector<std::string> requested_clusters(const std::vector<std::string>& sbatch_options);

/// One more than the highest index that a job array may have.
std::uint32_t max_array_size(const std::string& cluster);

/// A job, or one task of an array.
struct QueuedJob {
  JobId id;  ///< For a task, its array's.
  std::uint32_t task;
  std::string state;
  std::string script;
};

/// The user's jobs whose scripts lie in this folder, on these clusters and the default one. Asking the queue, rather
/// than remembering job numbers, needs no accounting and cannot go stale. Throws if any queue cannot be asked.
std::vector<QueuedJob> queued_jobs(const std::string& folder, std::vector<std::string> clusters);

}  // namespace marklab
